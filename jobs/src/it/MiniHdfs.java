import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** Runs an HDFS on loopback until it is killed. It takes a folder and a port. */
public final class MiniHdfs {
  private MiniHdfs() {}

  public static void main(String[] arguments) throws Exception {
    Configuration settings = new Configuration();
    settings.setBoolean("dfs.permissions.enabled", false);
    new MiniDFSCluster.Builder(settings, new File(arguments[0], "data"))
        .nameNodePort(Integer.parseInt(arguments[1]))
        .build()
        .waitActive();
    Files.createFile(Path.of(arguments[0], "ready"));
    Thread.currentThread().join();
  }
}
