package dev.tidemark.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.tidemark.processor.expression.ConditionCode;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.SummaryModel;
import dev.tidemark.processor.model.Target;
import dev.tidemark.processor.pattern.JavaText;
import java.math.BigDecimal;
import java.util.List;
import javax.lang.model.element.Modifier;

/** Writes the class whose {@code create()} gives the aggregate of a summary. */
final class SummaryWriter {
    static final ClassName FIGURES = ClassName.get("dev.tidemark.spi", "Figures");

    private static final ClassName AGGREGATE = ClassName.get("dev.tidemark.window", "Aggregate");
    private static final ClassName ROW = ClassName.get("dev.tidemark.spi", "Row");
    private static final ClassName ROW_FOLD = ClassName.get("dev.tidemark.spi", "RowFold");
    private static final TypeName ANY = WildcardTypeName.subtypeOf(Object.class);

    private final Target target;
    private final List<Figure> figures;
    private final Columns columns;
    private final ClassName fold;
    private final ClassName objects;

    SummaryWriter(SummaryModel model) {
        this.target = model.target();
        this.figures = model.figures();
        this.columns = new Columns(figures);
        this.fold = target.aggregate().nestedClass(target.annotated().simpleName() + "Fold");
        this.objects = target.aggregate().nestedClass(target.annotated().simpleName() + "Objects");
    }

    TypeSpec write() {
        TypeSpec.Builder type = TypeSpec.classBuilder(target.aggregate())
                .addJavadoc("Folds the events of a window into a {@link $T}.\n", target.annotated())
                .addAnnotation(Specs.noWarnings(target, "rawtypes", "unchecked"))
                .addModifiers(Modifier.FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PRIVATE)
                        .build())
                .addMethod(MethodSpec.methodBuilder("create")
                        .addJavadoc("Returns the aggregate, which any number of jobs and threads may share.\n")
                        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                        .returns(ParameterizedTypeName.get(AGGREGATE, target.event(), ANY, target.annotated()))
                        .addStatement("return new $T()", fold)
                        .build())
                .addType(fold());
        if (columns.objectCount() > 0) {
            type.addType(objectTypes());
        }
        return (target.isPublic() ? type.addModifiers(Modifier.PUBLIC) : type).build();
    }

    private TypeSpec fold() {
        TypeSpec.Builder type = TypeSpec.classBuilder(fold)
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                .superclass(ParameterizedTypeName.get(ROW_FOLD, target.event(), target.annotated()))
                .addSuperinterface(ParameterizedTypeName.get(AGGREGATE, target.event(), ROW, target.annotated()))
                .addField(constant(TypeName.LONG, "serialVersionUID", "1L"));
        columns.all().forEach(column -> type.addField(constant(TypeName.INT, column.name(), column.index())));
        ConditionCode conditions = new ConditionCode("where", target.event());
        type.addMethod(MethodSpec.constructorBuilder()
                        .addStatement(
                                "super($L, $L$L)",
                                columns.numberCount(),
                                columns.objectCount(),
                                columns.originCount() == 0 ? "" : ", " + columns.originCount())
                        .build())
                .addMethod(Specs.override("read")
                        .addParameter(target.event(), "event")
                        .addParameter(long.class, "time")
                        .addParameter(long[].class, "numbers")
                        .addParameter(Object[].class, "objects")
                        .addCode(RowReadCode.of(figures, columns, conditions))
                        .build())
                .addMethod(merge())
                .addMethod(withRow(Specs.override("result"), "numbers", "at", "objects", "objectsAt")
                        .returns(target.annotated())
                        .addCode(new RowResultCode(target, columns).of(figures))
                        .build())
                .addMethod(lines());
        if (columns.objectCount() > 0) {
            type.addMethod(Specs.override("objectTypes")
                    .returns(ParameterizedTypeName.get(ClassName.get(Class.class), objects))
                    .addStatement("return $T.class", objects)
                    .build());
        }
        if (figures.stream()
                .anyMatch(figure -> figure.kind() == Figure.Kind.DISTINCT || figure.kind() == Figure.Kind.PERCENTILE)) {
            type.addMethod(Specs.override("bag")
                    .returns(ROW.nestedClass("Bag"))
                    .addParameter(int.class, "column")
                    .addParameter(ParameterizedTypeName.get(List.class, Object.class), "values")
                    .addParameter(long[].class, "numbers")
                    .addStatement("return $T.summaryBag(values, numbers)", FIGURES)
                    .build());
        }
        conditions.addSupportTo(type);
        return type.build();
    }

    private MethodSpec merge() {
        MethodSpec.Builder merge = withRow(Specs.override("merge"), "into", "at", "intoObjects", "objectsAt");
        return withRow(merge, "from", "fromAt", "fromObjects", "fromObjectsAt")
                .addCode(RowMergeCode.of(figures, columns))
                .build();
    }

    private MethodSpec lines() {
        CodeBlock lines =
                figures.stream().map(figure -> JavaText.literal(figure.line())).collect(CodeBlock.joining(",\n"));
        return Specs.override("figures")
                .returns(ParameterizedTypeName.get(List.class, String.class))
                .addStatement("return $T.of(\n$L)", List.class, lines)
                .build();
    }

    private TypeSpec objectTypes() {
        MethodSpec.Builder components = MethodSpec.constructorBuilder();
        columns.all().stream()
                .filter(Column::isObject)
                .forEach(column -> components.addParameter(typeOfValues(column), column.figure()));
        return TypeSpec.recordBuilder(objects)
                .addJavadoc("Tells an engine that stores rows what their object cells hold.\n")
                .addModifiers(Modifier.PRIVATE)
                .recordConstructor(components.build())
                .build();
    }

    /** Buckets hold none of the user's values, so they name a type that every engine can store. */
    private static TypeName typeOfValues(Column column) {
        return switch (column.role()) {
            case SUM -> ClassName.get(BigDecimal.class);
            case BUCKETS -> ClassName.get(Long.class);
            default -> column.member().type().box();
        };
    }

    private static MethodSpec.Builder withRow(
            MethodSpec.Builder method, String numbers, String at, String objects, String objectsAt) {
        return method.addParameter(long[].class, numbers)
                .addParameter(int.class, at)
                .addParameter(Object[].class, objects)
                .addParameter(int.class, objectsAt);
    }

    private static FieldSpec constant(TypeName type, String name, Object value) {
        return FieldSpec.builder(type, name, Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                .initializer("$L", value)
                .build();
    }
}
