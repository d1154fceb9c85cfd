//! The flags that say where to look.

use anyhow::Result;
use clap::Args;
use deepbrot_renderer::{Error, Iterations, View};

use super::{BadUsage, values};

#[derive(Args)]
#[command(next_help_heading = "View")]
pub struct ViewFlags {
    /// Real part of the centre, with any number of digits
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    re: Option<String>,
    /// Imaginary part of the centre
    #[arg(long, value_name = "Y", allow_hyphen_values = true)]
    im: Option<String>,
    /// Magnification, such as 1e300; the picture is 4 / Z high
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    zoom: Option<String>,
    /// Iteration limit [default: auto]
    #[arg(long, value_name = "N|auto", value_parser = values::iterations, allow_hyphen_values = true)]
    iterations: Option<Iterations>,
    /// Turn the picture anticlockwise, after any mirroring
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    rotate: Option<f64>,
    /// Make +Im point down
    #[arg(long)]
    mirror: bool,
}

fn blame(flag: &'static str) -> impl Fn(Error) -> BadUsage {
    move |error| BadUsage { flag, reason: error.to_string() }
}

impl ViewFlags {
    pub fn resolve(self) -> Result<(View, Iterations)> {
        let home = View::default();
        let re = self.re.unwrap_or_else(|| home.re());
        let im = self.im.unwrap_or_else(|| home.im());
        let zoom = self.zoom.unwrap_or_else(|| home.zoom());
        let view = View::new(&re, &im, &zoom).map_err(|error| {
            let flag = match (View::new(&re, "0", "1"), View::new("0", &im, "1")) {
                (Err(_), _) => "--re",
                (_, Err(_)) => "--im",
                _ => "--zoom",
            };
            blame(flag)(error)
        })?;
        let view = view.with_rotation(self.rotate.unwrap_or(0.0)).map_err(blame("--rotate"))?;
        Ok((view.with_mirror(self.mirror), self.iterations.unwrap_or_default()))
    }
}
