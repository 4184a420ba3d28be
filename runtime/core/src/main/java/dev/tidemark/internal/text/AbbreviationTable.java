package dev.tidemark.internal.text;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * What the abbreviations of zones stand for. It has those that the tz database gives to today's times, those that JDK 17
 * prints beyond them, and the German ones for Europe.
 */
final class AbbreviationTable {
    private static final String OFFSETS = """
            Z UTC GMT WET WEZ AZOST, +01 CET MET MEZ WEST WESZ WAT, +02 CEST MEST MESZ EET OEZ CAT SAST,
            +03 EEST OESZ EAT IDT, +04 MSD, +03:30 IRST, +04:30 IRDT, +05 PKT, +06 PKST, +07 WIB, +08 AWST HKT WITA,
            +08:45 ACWST, +09 AWDT JST KST WIT, +09:30 ACST, +10 AEST ChST, +10:30 ACDT LHST, +11 AEDT LHDT,
            +12 NZST, +12:45 CHAST, +13 NZDT, +13:45 CHADT, -01 AZOT, -02 BRST PMDT, -02:30 NDT,
            -03 ADT AMST BRT CLST PMST PYST, -03:30 NST, -04 EDT CLT, -05 EST EASST, -06 MDT EAST, -07 MST PDT,
            -08 AKDT, -09 AKST HDT HADT, -10 HST HAST, -11 SST""";

    /** These follow the clock of a region, through all its changes. */
    private static final String REGIONS = """
            America/Anchorage AKT, America/Argentina/Buenos_Aires ART, America/Asuncion PYT, America/Bogota COT,
            America/Caracas VET, America/Cayenne GFT, America/Chicago CT, America/Denver MT, America/Guayaquil ECT,
            America/Guyana GYT, America/Halifax AT, America/La_Paz BOT, America/Lima PET, America/Los_Angeles PT,
            America/Montevideo UYT, America/New_York ET, America/Noronha FNT, America/Nuuk WGST WGT,
            America/Paramaribo SRT, America/Scoresbysund EGST EGT, America/St_Johns NT, Antarctica/Davis DAVT,
            Antarctica/DumontDUrville DDUT, Antarctica/Mawson MAWT, Antarctica/Rothera ROTT, Antarctica/Syowa SYOT,
            Antarctica/Vostok VOST, Asia/Almaty ALMT, Asia/Anadyr ANAT, Asia/Aqtau AQTT, Asia/Ashgabat TMT,
            Asia/Baku AZT, Asia/Bangkok ICT, Asia/Bishkek KGT, Asia/Brunei BNT, Asia/Dhaka BDT, Asia/Dili TLT,
            Asia/Dushanbe TJT, Asia/Hovd HOVST HOVT, Asia/Irkutsk IRKT, Asia/Kabul AFT, Asia/Kamchatka PETT,
            Asia/Kathmandu NPT, Asia/Krasnoyarsk KRAT, Asia/Kuala_Lumpur MYT, Asia/Magadan MAGT,
            Asia/Novosibirsk NOVT, Asia/Omsk OMST, Asia/Oral ORAT, Asia/Qostanay QOST, Asia/Qyzylorda QYZT,
            Asia/Sakhalin SAKT, Asia/Singapore SGT, Asia/Srednekolymsk SRET, Asia/Tashkent UZT, Asia/Tbilisi GET,
            Asia/Thimphu BTT, Asia/Ulaanbaatar CHOST CHOT ULAST ULAT, Asia/Urumqi XJT, Asia/Vladivostok VLAT,
            Asia/Yakutsk YAKT, Asia/Yangon MMT, Asia/Yekaterinburg YEKT, Atlantic/Cape_Verde CVT,
            Atlantic/Stanley FKT, Australia/Sydney AET, Europe/Istanbul TRST TRT, Europe/Moscow MSK,
            Europe/Samara SAMT, Indian/Chagos IOT, Indian/Christmas CXT, Indian/Cocos CCT, Indian/Kerguelen TFT,
            Indian/Mahe SCT, Indian/Maldives MVT, Indian/Mauritius MUT, Indian/Reunion RET, Pacific/Apia WSDT WSST,
            Pacific/Auckland NZT, Pacific/Chuuk CHUT, Pacific/Efate VUT, Pacific/Enderbury PHOT, Pacific/Fakaofo TKT,
            Pacific/Fiji FJST FJT, Pacific/Funafuti TVT, Pacific/Galapagos GALT, Pacific/Gambier GAMT,
            Pacific/Guadalcanal SBT, Pacific/Kiritimati LINT, Pacific/Kosrae KOST, Pacific/Kwajalein MHT,
            Pacific/Marquesas MART, Pacific/Nauru NRT, Pacific/Niue NUT, Pacific/Norfolk NFST NFT,
            Pacific/Noumea NCT, Pacific/Palau PWT, Pacific/Pohnpei PONT, Pacific/Port_Moresby PGT,
            Pacific/Rarotonga CKT, Pacific/Tahiti TAHT, Pacific/Tarawa GILT, Pacific/Tongatapu TOT,
            Pacific/Wake WAKT, Pacific/Wallis WFT""";

    /** The full names that the JDK takes for a region without summer time, and so reads an hour off. */
    private static final Map<String, String> FULL_NAMES =
            Map.of("British Summer Time", "+01", "Irish Standard Time", "+01", "Hawaii-Aleutian Daylight Time", "-09");

    private static final String ANY = ".*";
    private static final String CUBA = "America/Havana|Cuba";
    private static final String CHINA = "Asia/(Shanghai|Chongqing|Chungking|Harbin|Macao|Macau|Taipei)|PRC";

    /** The names with one meaning, as the id of an offset or a region. */
    static final Map<String, String> EVERYWHERE = byName(OFFSETS + "," + REGIONS);

    /** The meanings that hold only in some zones. The first that fits wins, also over {@link #EVERYWHERE}. */
    static final List<Local> LOCAL = List.of(
            standard("CST", "-06", ANY),
            summer("CDT", "-06", ANY),
            standard("CST", "-05", CUBA),
            summer("CDT", "-05", CUBA),
            standard("CST", "+08", CHINA),
            summer("CDT", "+08", CHINA),
            standard("PST", "-08", ANY),
            standard("PST", "+08", "Asia/Manila"),
            standard("AST", "-04", ANY),
            standard("AST", "+03", "Asia/(Aden|Baghdad|Bahrain|Kuwait|Qatar|Riyadh)"),
            summer("BST", "Z", "Europe/(London|Belfast|Guernsey|Isle_of_Man|Jersey)|GB|GB-Eire"),
            standard("BST", "+06", "Asia/(Dhaka|Dacca)"),
            standard("BST", "+11", "Pacific/Bougainville"),
            standard("IST", "+05:30", ANY),
            standard("IST", "+02", "Asia/(Jerusalem|Tel_Aviv)|Israel"),
            summer("IST", "Z", "Europe/Dublin|Eire"),
            standard("GST", "+04", ANY),
            standard("GST", "-02", "Atlantic/South_Georgia"),
            standard("AMT", "-04", ANY),
            standard("AMT", "+04", "Asia/Yerevan"),
            standard("ACT", "-05", "America/(Rio_Branco|Porto_Acre|Eirunepe)|Brazil/Acre"),
            standard("KST", "+08:30", "Asia/Pyongyang"),
            // JDK 17 prints these where the zone has since moved to another offset.
            standard("EET", "+03", "Asia/(Amman|Damascus)"),
            summer("WAT", "+01", "Africa/Windhoek"));

    /** Without a zone, these keep the meaning that RFC 822 gives them. */
    static final Map<String, ZoneId> NORTH_AMERICAN =
            Map.of("CST", ZoneOffset.ofHours(-6), "CDT", ZoneOffset.ofHours(-5), "PST", ZoneOffset.ofHours(-8));

    private AbbreviationTable() {}

    /**
     * What a name means in the zones whose id matches, while they have this standard offset.
     *
     * @param summer whether it names the offset that is one hour ahead of the standard one
     */
    record Local(String name, ZoneOffset standard, boolean summer, Pattern zones) {}

    private static Local standard(String name, String standard, String zones) {
        return new Local(name, ZoneOffset.of(standard), false, Pattern.compile(zones));
    }

    private static Local summer(String name, String standard, String zones) {
        return new Local(name, ZoneOffset.of(standard), true, Pattern.compile(zones));
    }

    /** Entries are separated by commas. Each is an id, and then its names. */
    private static Map<String, String> byName(String entries) {
        Map<String, String> ids = new HashMap<>(FULL_NAMES);
        for (String entry : entries.split(",", -1)) {
            List<String> words = List.of(entry.strip().split(" ", -1));
            words.subList(1, words.size()).forEach(name -> ids.put(name, words.get(0)));
        }
        return Map.copyOf(ids);
    }
}
