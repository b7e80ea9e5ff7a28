package dev.playhead.cli;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;

/**
 * Gives a command one folder for its own and Spark's temporary files. It holds a lock there, so the
 * next command can tell the folders of killed ones, and clears those.
 */
final class TemporaryFolder {
  private static final String PROPERTY = "java.io.tmpdir";
  private static final String PREFIX = "playhead-command-";
  private static final String LOCK = "lock";

  private TemporaryFolder() {}

  /**
   * Where that fails, the files go where they would have, and whoever needs one says what is wrong.
   */
  static void claim() {
    try {
      Path claimed = Files.createTempDirectory(Path.of(System.getProperty(PROPERTY)), PREFIX);
      FileChannel lock =
          FileChannel.open(
              claimed.resolve("unlocked"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      var unused = lock.lock();
      // Nobody may find the file before it is locked.
      Files.move(claimed.resolve("unlocked"), claimed.resolve(LOCK));
      System.setProperty(PROPERTY, claimed.toString());
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    FileUtils.deleteQuietly(claimed.toFile());
                    IOUtils.closeQuietly(lock);
                  }));
      clearBeside(claimed);
    } catch (IOException e) {
      // As above.
    }
  }

  private static void clearBeside(Path claimed) throws IOException {
    try (DirectoryStream<Path> folders =
        Files.newDirectoryStream(claimed.getParent(), PREFIX + "*")) {
      for (Path folder : folders) {
        if (!folder.equals(claimed) && isAbandoned(folder, claimed)) {
          FileUtils.deleteQuietly(folder.toFile());
        }
      }
    }
  }

  private static boolean isAbandoned(Path folder, Path claimed) {
    try (FileChannel lock =
        FileChannel.open(
            folder.resolve(LOCK), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(folder).equals(Files.getOwner(claimed))
          && lock.tryLock() != null;
    } catch (IOException e) {
      return false;
    }
  }
}
