package dev.playhead;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/**
 * Prints each class, method and field that a jar refers to and the class path lacks, also on paths
 * that no test takes. The end-to-end checks run it with each Spark's jars.
 */
final class LinkCheck extends MethodVisitor {
  private final Set<String> missing = new TreeSet<>();

  private LinkCheck() {
    super(Opcodes.ASM9);
  }

  public static void main(String[] arguments) throws IOException {
    LinkCheck check = new LinkCheck();
    try (ZipFile jar = new ZipFile(arguments[0])) {
      for (ZipEntry entry :
          jar.stream()
              .filter(entry -> entry.getName().matches("dev/playhead/(?!shaded).*\\.class"))
              .toList()) {
        new ClassReader(jar.getInputStream(entry))
            .accept(
                new ClassVisitor(Opcodes.ASM9) {
                  @Override
                  public MethodVisitor visitMethod(
                      int access,
                      String name,
                      String descriptor,
                      String signature,
                      String[] exceptions) {
                    return check;
                  }
                },
                0);
      }
    }
    check.missing.forEach(System.out::println);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    require(owner, name + descriptor);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    require(owner, name + descriptor);
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    for (Object argument : arguments) {
      if (argument instanceof Handle handle) {
        require(handle.getOwner(), handle.getName() + handle.getDesc());
      }
    }
  }

  private void require(String owner, String member) {
    try {
      if (!owner.matches("(\\[|java/|dev/playhead/shaded).*")
          && members(
                  Class.forName(owner.replace('/', '.'), false, LinkCheck.class.getClassLoader()))
              .noneMatch(member::equals)) {
        missing.add(owner + "." + member);
      }
    } catch (ClassNotFoundException | LinkageError e) {
      missing.add(owner + ": " + e);
    }
  }

  private static Stream<String> members(Class<?> type) {
    return Stream.of(
            Arrays.stream(type.getDeclaredMethods())
                .map(method -> method.getName() + Type.getMethodDescriptor(method)),
            Arrays.stream(type.getDeclaredConstructors())
                .map(constructor -> "<init>" + Type.getConstructorDescriptor(constructor)),
            Arrays.stream(type.getDeclaredFields())
                .map(field -> field.getName() + Type.getDescriptor(field.getType())),
            Stream.concat(
                    Stream.ofNullable(type.isInterface() ? Object.class : type.getSuperclass()),
                    Arrays.stream(type.getInterfaces()))
                .flatMap(LinkCheck::members)
                .filter(member -> !member.startsWith("<init>")))
        .flatMap(Function.identity());
  }
}
