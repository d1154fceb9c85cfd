//! A file that the user brings.

use std::io::{Cursor, Read, Seek};

pub trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

pub struct Source {
    pub name: String,
    pub content: Box<dyn ReadSeek>,
}

impl Source {
    /// Of a file that has to be held in memory, only so many bytes are read. They reach the place in a large image.
    pub const MOST_HELD: usize = if cfg!(target_arch = "wasm32") { 256 << 20 } else { 32 << 20 };

    pub fn held(name: String, bytes: Vec<u8>) -> Self {
        Self { name, content: Box::new(Cursor::new(bytes)) }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn open(path: &std::path::Path) -> anyhow::Result<Self> {
        let name = path.display().to_string();
        let opened = std::fs::File::open(path).and_then(|file| {
            if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
                return Ok(Self { name: name.clone(), content: Box::new(file) });
            }
            // A pipe cannot seek.
            let mut bytes = Vec::new();
            file.take(Self::MOST_HELD as u64).read_to_end(&mut bytes)?;
            Ok(Self::held(name.clone(), bytes))
        });
        anyhow::Context::with_context(opened, || format!("cannot open {name}"))
    }
}
