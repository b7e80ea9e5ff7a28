package dev.playhead.table;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local file system without checksum files, and without a chmod process for each file made. */
public final class LocalFiles extends RawLocalFileSystem {
  public static final LocalFiles INSTANCE = new LocalFiles();

  private LocalFiles() {
    setConf(new Configuration(false));
    statistics = new Statistics("file");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
