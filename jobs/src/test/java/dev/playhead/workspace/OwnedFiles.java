package dev.playhead.workspace;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * The local disk under the scheme {@code owned}, for the user {@code viewer} alone. The end-to-end
 * check of {@code --proxy-user} reads and writes it.
 */
public final class OwnedFiles extends RawLocalFileSystem {
  @Override
  public URI getUri() {
    return URI.create("owned:///");
  }

  /** Hadoop makes an instance for each user. */
  @Override
  public void initialize(URI uri, Configuration configuration) throws IOException {
    String user = UserGroupInformation.getCurrentUser().getShortUserName();
    if (!user.equals("viewer")) {
      throw new AccessControlException("Permission denied for " + user);
    }
    super.initialize(uri, configuration);
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
