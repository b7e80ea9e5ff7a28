package dev.playhead;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaConstructor;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.typesafe.config.ConfigFactory;
import dev.playhead.api.Internal;
import dev.playhead.table.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Everything that users' programs may rely on, a line each. */
final class ReleasedSurface {
  private ReleasedSurface() {}

  static List<String> lines(JavaClasses classes) {
    return Stream.of(
            classes.stream().filter(ReleasedSurface::isPublic).flatMap(ReleasedSurface::signatures),
            classes.stream().flatMap(ReleasedSurface::flags),
            settings(),
            columns())
        .flatMap(Function.identity())
        .map(line -> line.replaceAll("\\b(java\\.(lang|util|io)|dev\\.playhead)\\.", ""))
        .sorted()
        .toList();
  }

  static boolean isPublic(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ReleasedSurface::isPublic).orElse(true);
  }

  private static Stream<String> signatures(JavaClass type) {
    // The docs tell users not to construct the records that jobs return.
    boolean returned = type.isRecord() && !type.getPackageName().matches(".*\\.(policy|prefetch)");
    return Stream.concat(
        Stream.of(
            "type "
                + type.reflect().toGenericString()
                + " "
                + type.getAllRawInterfaces().stream()
                    .map(JavaClass::getSimpleName)
                    .sorted()
                    .toList()),
        type.getMembers().stream()
            .filter(
                member ->
                    member.getModifiers().contains(JavaModifier.PUBLIC)
                        && !member.isAnnotatedWith(Internal.class)
                        && !member.getName().matches("equals|hashCode|toString")
                        && !(returned && member instanceof JavaConstructor))
            .map(
                member ->
                    "member "
                        + (member instanceof JavaField field
                                ? field.reflect().toGenericString()
                                : ((java.lang.reflect.Executable) member.reflect())
                                    .toGenericString())
                            .replace("public ", "")));
  }

  private static Stream<String> flags(JavaClass type) {
    if (!type.isAnnotatedWith(CommandLine.Command.class)) {
      return Stream.empty();
    }
    CommandLine.Model.CommandSpec command = new CommandLine(type.reflect()).getCommandSpec();
    return Stream.concat(
            command.options().stream()
                .flatMap(
                    option ->
                        Arrays.stream(option.names()).map(name -> name + " " + option.arity())),
            command.positionalParameters().stream()
                .map(parameter -> parameter.paramLabel() + " " + parameter.index()))
        .map(flag -> "flag " + command.name() + " " + flag);
  }

  private static Stream<String> settings() {
    return ConfigFactory.parseResources("playhead/conf/defaults.conf").entrySet().stream()
        .map(setting -> "setting " + setting.getKey());
  }

  private static Stream<String> columns() {
    return Tables.ALL.stream()
        .flatMap(
            table ->
                table.columns().stream()
                    .map(
                        column ->
                            "column " + table.name() + "." + column.name() + " " + column.type()));
  }
}
