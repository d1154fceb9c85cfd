//! Pipes frames to the user's ffmpeg.

use std::ffi::OsString;
use std::fs::File;
use std::io::{ErrorKind, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, anyhow, bail};
use deepbrot_renderer::Size;

use crate::platform::PendingFile;

/// Converts to the colours that players expect, and says so in the file. The tags are set in the filter, since ffmpeg
/// ignores `-color_primaries` and `-color_trc` from version 7.1 on. docs/tours.md gives the same line for folders.
const COLOURS: &str = "scale=out_color_matrix=bt709,format=yuv420p,\
                       setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";

/// ffmpeg's name for the container that a path's extension asks for.
fn container(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?.to_ascii_lowercase();
    let known = [("mp4", "mp4"), ("mov", "mov"), ("mkv", "matroska")];
    known.into_iter().find(|(known, _)| extension == *known).map(|(_, container)| container)
}

/// Whether a path names a video file, as opposed to a folder of frames.
pub fn is_video(path: &Path) -> bool {
    container(path).is_some()
}

/// Ends the process when dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Ffmpeg {
    // Dropped before the file that it writes.
    process: Running,
    file: PendingFile,
    /// A file, since a full pipe would stall it.
    messages: File,
}

impl Ffmpeg {
    pub fn start(path: &Path, size: Size, fps: f64) -> Result<Self> {
        let (file, messages) = (PendingFile::create(path)?, tempfile::tempfile()?);
        // With the protocol spelled out, no name can pass for an option or a URL.
        let mut target = OsString::from("file:");
        target.push(file.temporary_path());
        let mut command = Command::new("ffmpeg");
        // CREATE_NO_WINDOW: from a program without a console, it would open one.
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(&mut command, 0x0800_0000);
        let spawned = command
            .args(["-loglevel", "error", "-y", "-f", "rawvideo", "-pixel_format", "rgb24"])
            .args(["-video_size", &format!("{}x{}", size.width(), size.height()), "-framerate", &fps.to_string()])
            .args(["-i", "pipe:0", "-vf", COLOURS])
            .args(["-c:v", "libx264", "-preset", "fast", "-crf", "18", "-movflags", "+faststart"])
            .args(["-f", container(path).context("the name must end in .mp4, .mov or .mkv")?])
            .arg(target)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(messages.try_clone()?)
            .spawn();
        match spawned {
            Ok(child) => Ok(Self { process: Running(child), file, messages }),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                bail!("ffmpeg was not found; install it, or name a folder to get numbered PNG frames")
            }
            Err(error) => Err(error).context("cannot start ffmpeg"),
        }
    }

    pub fn write(&mut self, pixels: &[[u8; 3]]) -> Result<()> {
        let pipe = self.process.0.stdin.as_mut().context("ffmpeg has ended")?;
        pipe.write_all(pixels.as_flattened()).map_err(|_| self.failure())
    }

    pub fn finish(mut self) -> Result<()> {
        if !self.process.0.wait()?.success() {
            return Err(self.failure());
        }
        self.file.commit()
    }

    fn failure(&mut self) -> anyhow::Error {
        let status = self.process.0.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
        let mut said = Vec::new();
        let _ = self.messages.rewind().and_then(|()| (&self.messages).take(2000).read_to_end(&mut said));
        anyhow!("ffmpeg failed ({status}): {}", String::from_utf8_lossy(&said).trim())
    }
}
