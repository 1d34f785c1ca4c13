//! The obstacles or the region of a file, as the router takes them.

use std::path::Path;

use planum_io::{Features, Geometry};

use crate::coordinate::{Coordinate, to_xy};
use crate::failure::note;
use crate::reading::file_name;
use crate::rings::{close_lines, join_points};
use crate::source::Source;
use crate::text::counted;

#[derive(Default)]
pub struct Layer<T> {
    pub file: String,
    pub polygons: Vec<Vec<Vec<[T; 2]>>>,
    /// The feature of each polygon.
    pub sources: Vec<Source>,
}

impl<T: Coordinate> Layer<T> {
    /// With `has_walls`, an open line becomes a ring that goes there and back.
    pub fn new(
        path: &Path,
        features: &Features,
        mut geometries: Vec<Geometry<T>>,
        has_walls: bool,
    ) -> Self {
        let mut layer = Self { file: file_name(path), ..Self::default() };
        join_points(&layer.file, &mut geometries);
        close_lines(features, &mut geometries);
        let mut left_out = 0_usize;
        for (feature, mut geometry) in features.iter().zip(geometries) {
            layer.polygons.append(&mut geometry.polygons);
            if has_walls {
                let there_and_back =
                    |line: Vec<_>| vec![line.iter().chain(line.iter().rev()).copied().collect()];
                layer.polygons.extend(geometry.lines.drain(..).map(there_and_back));
            }
            left_out += geometry.points.len() + geometry.lines.len();
            layer.sources.resize_with(layer.polygons.len(), || feature.source().into());
        }
        if left_out > 0 {
            note(format!("{}: left out {} with no area", layer.file, counted(left_out, "shape")));
        }
        layer
    }

    pub fn drawn(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = impl Iterator<Item = [f64; 2]>>> {
        self.polygons.iter().map(|rings| rings.iter().map(|ring| ring.iter().map(to_xy)))
    }
}
