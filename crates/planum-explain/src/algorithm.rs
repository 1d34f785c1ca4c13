//! The algorithms by name, and the checks on their input.

use std::ops::RangeInclusive;

use planum::Coord;

use crate::stories::{self, Story};
use crate::{Error, Explanation, Input, InputKind, examples};

const MOST_CELLS: usize = 2500;
const MOST_ARCS: usize = 2000;

/// An algorithm that can be explained.
///
/// ```
/// use planum_explain::{Algorithm, InputKind};
///
/// let jarvis = Algorithm::named("Jarvis")?;
/// assert_eq!((jarvis.name(), jarvis.title()), ("jarvis", "Jarvis's march"));
/// assert_eq!((jarvis.family(), jarvis.input()), ("Convex hulls", InputKind::Points));
/// assert!(Algorithm::all().all(|algorithm| algorithm.example().step_count() > 3));
/// # Ok::<(), planum_explain::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Algorithm(pub(crate) &'static Story);

impl Algorithm {
    /// Every algorithm, family by family, in an order fit for a course.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        stories::ALL.into_iter().map(Self)
    }

    /// The algorithm of this name or a common other one, in any letter case, with `-` or `_`.
    ///
    /// # Errors
    /// [`Error::UnknownAlgorithm`], whose message lists the names.
    pub fn named(name: &str) -> Result<Self, Error> {
        let wanted = name.to_ascii_lowercase().replace(['_', ' '], "-");
        let found = Self::all().find(|Self(story)| story.names.contains(&wanted.as_str()));
        found.ok_or_else(|| Error::UnknownAlgorithm(name.to_owned()))
    }

    /// Its short name, in lower case.
    pub fn name(self) -> &'static str {
        self.0.names[0]
    }

    /// Its name in a textbook.
    pub fn title(self) -> &'static str {
        self.0.title
    }

    /// The heading under which it is listed.
    pub fn family(self) -> &'static str {
        self.0.family
    }

    /// What it runs on.
    pub fn input(self) -> InputKind {
        self.0.input
    }

    /// The most points, vertices, segments or nodes that it takes. A graph may also have at most
    /// 2,000 arcs, and a grid 2,500 cells.
    pub fn limit(self) -> usize {
        *self.0.sizes.end()
    }

    /// Runs it on a small input that shows its typical cases.
    pub fn example(self) -> Explanation {
        examples::explain(self).expect("the examples are valid")
    }

    /// Runs it on `input`.
    ///
    /// `names` are those of the points, vertices, segments or nodes, in order. Items past its end
    /// are called by their index, as in `#3`. Names are always shown as plain text.
    ///
    /// # Errors
    /// [`Error::WrongInput`], [`Error::TooLarge`] past the [limit](Self::limit),
    /// [`Error::TooSmall`], or the [`Error::Geometry`] of the function in [`planum`].
    ///
    /// ```
    /// use planum_explain::{Algorithm, Input};
    ///
    /// let roads = Input::Segments(&[[0, 0, 4, 4], [0, 4, 4, 0]]);
    /// let explanation = Algorithm::named("sweep")?.explain(roads, &["A1".into(), "M4".into()])?;
    /// assert_eq!(explanation.conclusion(), "A1 and M4 cross at (2, 2).");
    /// # Ok::<(), planum_explain::Error>(())
    /// ```
    pub fn explain<T: Coord>(
        self,
        input: Input<'_, T>,
        names: &[String],
    ) -> Result<Explanation, Error> {
        let sizes = self.0.sizes.clone();
        match (self.input(), input) {
            (
                InputKind::Points | InputKind::TwoPolygons | InputKind::Shapes,
                Input::Points(all),
            ) => self.check(all.len(), sizes, "points"),
            (InputKind::Ring, Input::Points(ring)) => {
                self.check(stories::unclosed(ring).len(), sizes, "vertices")
            }
            (InputKind::PolygonAndPoint, Input::PolygonAndPoint { rings, .. }) => {
                let vertices = rings.iter().map(|ring| stories::unclosed(ring).len()).sum();
                self.check(vertices, sizes, "vertices")
            }
            (InputKind::TwoPolygons, Input::TwoPolygons { polygons, .. }) => {
                let vertices = polygons
                    .iter()
                    .copied()
                    .flatten()
                    .map(|ring| stories::unclosed(ring).len())
                    .sum();
                self.check(vertices, sizes, "vertices")
            }
            (InputKind::Shapes, Input::Shapes { shapes, .. }) => {
                self.check(shapes.vertices().len(), sizes, "vertices")
            }
            (InputKind::Segments, Input::Segments(all)) => self.check(all.len(), sizes, "segments"),
            (InputKind::MovingSegments, Input::MovingSegments(all)) => {
                self.check(all.len(), sizes, "segments")
            }
            (InputKind::GridOrGraph, Input::Grid { free, .. }) => {
                self.check(free.len(), 1..=MOST_CELLS, "cells")
            }
            (InputKind::GridOrGraph, Input::Graph { nodes, arcs, .. }) => {
                self.check(nodes, sizes, "nodes").and(self.check(arcs.len(), 0..=MOST_ARCS, "arcs"))
            }
            (expected, _) => Err(Error::WrongInput { algorithm: self.name(), expected }),
        }?;
        Ok(Explanation { algorithm: self, film: stories::tell(self.0.method, input, names)? })
    }

    fn check(
        self,
        found: usize,
        sizes: RangeInclusive<usize>,
        items: &'static str,
    ) -> Result<(), Error> {
        let (algorithm, (needed, limit)) = (self.name(), sizes.into_inner());
        if found > limit {
            Err(Error::TooLarge { algorithm, items, limit, found })
        } else if found < needed {
            Err(Error::TooSmall { algorithm, items, needed, found })
        } else {
            Ok(())
        }
    }
}
