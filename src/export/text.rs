//! Text files.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

use crate::platform::PendingFile;

pub fn write_text(path: &Path, text: &str) -> Result<()> {
    let mut file = PendingFile::create(path)?;
    file.write_all(text.as_bytes()).with_context(|| format!("cannot write {}", path.display()))?;
    file.commit()
}
