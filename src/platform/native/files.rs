//! Writes a file so that its name never holds half of it.

use std::fs::File;
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

const SUFFIX: &str = ".part";

/// A file under a temporary name. Dropping it leaves the final name untouched.
pub struct PendingFile {
    temporary: NamedTempFile,
    path: PathBuf,
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

impl PendingFile {
    pub fn create(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), "{}: it is a folder", cannot_write(path));
        let existing = path.metadata().ok();
        ensure!(existing.as_ref().is_none_or(|file| file.is_file()), "{}: it is not a plain file", cannot_write(path));
        ensure!(existing.is_some() || !path.is_symlink(), "{}: it is a link to nothing", cannot_write(path));
        // Renaming asks only the folder for permission, so the file's own protection is honoured here.
        let is_denied =
            || File::options().write(true).open(path).is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
        let is_protected = existing.as_ref().is_some_and(|file| file.permissions().readonly() || is_denied());
        ensure!(!is_protected, "{}: it is write-protected", cannot_write(path));
        // A link to a file is followed, so that it stays a link.
        let path = path.canonicalize().or_else(|_| std::path::absolute(path)).with_context(|| cannot_write(path))?;
        let name: String = path.file_name().unwrap_or_default().to_string_lossy().chars().take(40).collect();
        // Opened here, since tempfile's own files are private to their owner.
        let temporary = tempfile::Builder::new()
            .prefix(&format!(".{name}."))
            .suffix(SUFFIX)
            .make_in(path.parent().unwrap_or(&path), |path| File::create_new(path))
            .with_context(|| cannot_write(&path))?;
        if let Some(existing) = existing {
            // Some file systems have no permissions to set.
            let _ = temporary.as_file().set_permissions(existing.permissions());
        }
        Ok(Self { temporary, path })
    }

    /// The final name that a temporary file, left by a killed run, was meant for.
    pub fn meant_for(temporary_name: &str) -> Option<&str> {
        Some(temporary_name.strip_prefix('.')?.strip_suffix(SUFFIX)?.rsplit_once('.')?.0)
    }

    /// An absolute path, for another program to write to.
    pub fn temporary_path(&self) -> &Path {
        self.temporary.path()
    }

    /// Waits until the content would survive a power cut.
    pub fn sync(&self) -> io::Result<()> {
        self.temporary.as_file().sync_all()
    }

    /// Gives the file its final name.
    pub fn commit(self) -> Result<()> {
        let persisted = self.temporary.persist(&self.path);
        persisted.map(drop).map_err(|failure| failure.error).with_context(|| cannot_write(&self.path))
    }

    /// Gives the file its final name, unless another has it already.
    pub fn commit_if_new(self) -> Result<()> {
        match self.temporary.persist_noclobber(&self.path).map_err(|failure| failure.error) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error).context(cannot_write(&self.path)),
            _ => Ok(()),
        }
    }
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.temporary.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for PendingFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.temporary.as_file_mut().seek(position)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    #[test]
    fn a_private_file_stays_private_and_a_socket_or_a_broken_link_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let (path, socket) = (folder.path().join("file"), folder.path().join("socket"));
        File::create(&path).unwrap().set_permissions(PermissionsExt::from_mode(0o600)).unwrap();
        PendingFile::create(&path).unwrap().commit().unwrap();
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
        let _listener = std::os::unix::net::UnixListener::bind(&socket).unwrap();
        assert!(PendingFile::create(&socket).is_err());
        std::os::unix::fs::symlink("nowhere", folder.path().join("link")).unwrap();
        assert!(PendingFile::create(&folder.path().join("link")).is_err());
    }
}
