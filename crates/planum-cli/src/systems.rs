//! The options that settle what coordinates mean, the same for every command.

use planum_io::Crs;
use planum_ops::earth::{self, Placed, Wanted};
use planum_ops::{Result, Written};

use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(next_help_heading = "Coordinates")]
pub struct Systems {
    /// Give lengths in metres and areas in square metres, on the Earth; places are longitude and latitude
    #[arg(long, conflicts_with_all = ["crs", "decimal"])]
    pub earth: bool,
    /// Work and answer in this system: an EPSG code, a PROJ string or a .prj file
    #[arg(long, value_name = "CRS", value_parser = earth::named, conflicts_with = "decimal")]
    crs: Option<Crs>,
    /// The system that the input is in, if it does not say
    #[arg(long, value_name = "CRS", value_parser = earth::named)]
    input_crs: Option<Crs>,
}

impl Systems {
    pub fn wanted(&self) -> Wanted {
        Wanted { input_crs: self.input_crs.clone(), crs: self.crs.clone(), earth: self.earth }
    }

    /// Whether the coordinates of a lone file may change.
    pub fn move_places(&self) -> bool {
        self.earth || self.crs.is_some()
    }

    /// Brings all the inputs of a command into one system.
    pub fn settle<'a>(&self, inputs: &mut [&mut (dyn Placed + 'a)]) -> Result<()> {
        earth::settle(inputs, &self.wanted(), &Terminal)
    }

    /// A typed point is in the system of the answer, and so on the Earth in degrees.
    pub fn check_typed(&self, point: Written) -> Result<()> {
        if self.earth { earth::check_place(point) } else { Ok(()) }
    }

    pub fn settled<P: Placed>(&self, mut input: P) -> Result<P> {
        self.settle(&mut [&mut input]).map(|()| input)
    }
}
