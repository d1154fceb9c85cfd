//! `deepbrot find`: the nearest minibrot, as a bookmark.

use anyhow::Result;
use clap::Args;
use deepbrot_renderer::Search;

use super::output::print;
use super::place::USUAL_ASPECT;
use super::view::PlaceArguments;
use super::{progress, values};
use crate::library::{finder, native_format};

/// Print the nearest minibrot as a bookmark, with its period, and the stretch that makes it look right
#[derive(Args)]
#[command(after_help = "Example:\n  deepbrot find --re 0 --im 1 --zoom 1e100 > minibrot.ron")]
pub struct Find {
    #[command(flatten)]
    place: PlaceArguments,
    /// Stop at this share of its depth: at 0.75 the pattern about it has doubled
    #[arg(long, value_name = "SHARE", default_value = "1", value_parser = values::share, allow_hyphen_values = true)]
    depth: f64,
}

impl Find {
    pub fn run(self) -> Result<()> {
        let start = self.place.resolve(USUAL_ASPECT)?.place()?;
        let mut search = Search::new(&start.view);
        let bookmark = progress::run(|| Ok(finder::step(&mut search, &start.look, |depth| self.depth * depth)))??;
        print(&native_format::write_bookmark(&bookmark))
    }
}
