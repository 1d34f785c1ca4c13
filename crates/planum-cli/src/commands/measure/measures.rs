//! All that is said about one feature.

use planum::polygon::{self, RingIndex, Winding, multi};
use planum_io::{Number, Value};
use serde::Serialize;

use crate::coordinate::Coordinate;
use crate::failure::Result;
use crate::text;
use crate::units;

/// An entry of `polygons`.
#[derive(Serialize)]
pub struct Measures<T> {
    pub area: f64,
    pub perimeter: f64,
    pub centroid: Option<[f64; 2]>,
    /// That of the shells, if they agree.
    pub winding: Option<&'static str>,
    pub simple: bool,
    pub convex: bool,
    pub valid: bool,
    pub problem: Option<Problem>,
    pub lattice: Option<Lattice>,
    #[serde(skip)]
    pub parts: Vec<Vec<Vec<[T; 2]>>>,
    #[serde(skip)]
    pub attributes: Vec<(String, Value)>,
}

#[derive(Serialize)]
pub struct Problem {
    pub what: String,
    #[serde(rename = "where")]
    pub at: Option<[f64; 2]>,
    rings: Vec<Ring>,
}

#[derive(Serialize)]
struct Ring {
    part: usize,
    ring: usize,
}

#[derive(Clone, Copy, Serialize)]
pub struct Lattice {
    pub interior: u128,
    pub boundary: u128,
}

impl<T: Coordinate> Measures<T> {
    pub fn of(parts: Vec<Vec<Vec<[T; 2]>>>, attributes: Vec<(String, Value)>) -> Result<Self> {
        let problem = multi::find_problem(&parts)?;
        let valid = problem.is_none();
        let rings: Vec<_> = parts.iter().flatten().collect();
        let simple = valid || rings.iter().all(|ring| polygon::is_simple(ring) == Ok(true));
        let shells = parts.iter().filter_map(|part| part.first());
        let mut windings: Vec<_> =
            shells.map(|shell| polygon::winding(shell)).collect::<Result<_, _>>()?;
        windings.dedup();
        let is_whole = matches!(T::default().written(), Number::Int(_));
        let lattice = (valid && is_whole).then(|| multi::lattice_points(&parts)).transpose()?;
        Ok(Self {
            area: units::area(multi::area(&parts)?),
            perimeter: units::length(multi::perimeter(&parts)?),
            centroid: multi::centroid(&parts)?.map(units::place),
            winding: match windings[..] {
                [Some(Winding::Clockwise)] => Some("clockwise"),
                [Some(Winding::CounterClockwise)] => Some("counter-clockwise"),
                _ => None,
            },
            simple,
            convex: rings.len() == 1 && polygon::is_convex(rings[0])?,
            valid,
            problem: problem.map(Problem::from),
            lattice: lattice.map(|all| Lattice { interior: all.interior, boundary: all.boundary }),
            parts,
            attributes,
        })
    }

    /// `valid, convex`, or what is wrong, where and with which rings.
    pub fn verdict(&self) -> String {
        let Some(problem) = &self.problem else {
            return if self.convex { "valid, convex" } else { "valid, not convex" }.to_owned();
        };
        let at = problem.at.map(|at| format!(" at {}", text::point(&at))).unwrap_or_default();
        let name = |&Ring { part, ring }: &Ring| {
            let ring = if ring == 0 { "the shell".to_owned() } else { format!("hole {ring}") };
            if self.parts.len() > 1 { format!("{ring} of part {part}") } else { ring }
        };
        let rings: Vec<_> = problem.rings.iter().map(name).collect();
        format!("not valid: {}{at}: {}", problem.what, rings.join(" and "))
    }
}

impl From<polygon::Problem> for Problem {
    fn from(problem: polygon::Problem) -> Self {
        let rings = [problem.ring].into_iter().chain(problem.other);
        Self {
            what: problem.kind.to_string(),
            at: problem.at.map(units::place),
            rings: rings.map(|RingIndex { part, ring }| Ring { part, ring }).collect(),
        }
    }
}
