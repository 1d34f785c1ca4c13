//! The polygon that holds each point.

mod export;

use std::cmp::Reverse;
use std::io::{self, Write};

use planum::locate::{Index, Location, Place};
use planum_draw::{Plot, Role};
use planum_io::Target;

use crate::earth::{Space, geodesic, unwrap};
use crate::input::{Cached, Common, Unit};
use crate::{
    Answer, Array, Error, Layer, Listener, NumberType, Result, Source, Table, Written, text,
};

/// Up to this many points are listed and labelled one by one.
const FEW_POINTS: usize = 20;
/// Points of another type are converted this many at a time, so that they are never all copied.
const BATCH: usize = 1 << 17;

/// Polygons, indexed for locating many points.
#[derive(Debug)]
pub struct Polygons {
    layer: Layer,
    number_type: NumberType,
    whole: Cached<Index<i64>>,
    float: Cached<Index<f64>>,
}

impl Polygons {
    /// Prepares a layer's polygons and closed lines for points of the type `expected`.
    pub fn new(given: &Layer, expected: NumberType, listener: &dyn Listener) -> Result<Self> {
        let (file, (layer, others)) = (&given.name, given.polygons()?);
        if layer.len() == 0 && others > 0 {
            return Err(Error::Input(format!(
                "{file} has points or lines but no polygons; the polygons come first"
            )));
        } else if let bare @ 1.. = given.len() - layer.len() {
            listener.note(format!(
                "{file}: left out {} with no polygon",
                text::counted(bare, "feature")
            ));
        }
        let number_type = expected.max(layer.number_type());
        let polygons = Self { layer, number_type, whole: Cached::new(), float: Cached::new() };
        polygons.locate(&Table::borrowed("", Array::F64(&[])))?;
        Ok(polygons)
    }

    pub fn locate<'a>(&'a self, points: &'a Table<2>) -> Result<Located<'a>> {
        let number_type = self.number_type.max(points.number_type());
        let places = match number_type {
            _ if self.layer.space.is_earth() => self.on_earth(points),
            NumberType::Float => self.places(&self.float, points, Unit::default()),
            NumberType::Whole(_) if crate::IS_LEAN => unreachable!(),
            NumberType::Whole(_) => self.places(&self.whole, points, self.number_type.unit()),
        }?;
        Ok(Located {
            polygons: &self.layer,
            points,
            places,
            number_type,
            columns_were_chosen: false,
        })
    }

    fn on_earth(&self, points: &Table<2>) -> Result<Vec<Place>> {
        let unwrapped =
            || unwrap::polygons(&self.layer.floats()?, self.layer.space.has_spherical_edges);
        let index = self.float.get_or(|| Ok(Index::from_geometries(&unwrapped()?)?))?;
        // At a pole the longitude stays, so that a sector holds its own tip.
        let turned = |&[x, y]: &[f64; 2]| [geodesic::canonical([x, 0.0])[0], y];
        Ok(index.locate_all(&points.places()?.iter().map(turned).collect::<Vec<_>>())?)
    }

    fn places<T: Common>(
        &self,
        index: &Cached<Index<T>>,
        points: &Table<2>,
        unit: Unit,
    ) -> Result<Vec<Place>> {
        let index = index.get_or(|| Ok(Index::from_geometries(&T::shapes(&self.layer, unit)?)?))?;
        if let std::borrow::Cow::Borrowed(_) = T::some_rows(points, 0..0, unit)? {
            return Ok(index.locate_all(&T::rows(points, unit)?)?);
        }
        let mut places = Vec::with_capacity(points.len());
        for first in (0..points.len()).step_by(BATCH) {
            let batch = T::some_rows(points, first..points.len().min(first + BATCH), unit)?;
            places.extend(index.locate_all(&batch).map_err(|error| match error {
                planum::Error::NonFinite { index } => {
                    planum::Error::NonFinite { index: first + index }
                }
                other => other,
            })?);
        }
        Ok(places)
    }
}

#[derive(Debug)]
pub struct Located<'a> {
    polygons: &'a Layer,
    points: &'a Table<'a, 2>,
    /// One for each point.
    places: Vec<Place>,
    number_type: NumberType,
    /// Whether the user chose the points' columns, so that two with no names need not be x and y.
    pub columns_were_chosen: bool,
}

impl Located<'_> {
    pub fn locations(&self) -> impl Iterator<Item = Location> {
        self.places.iter().map(|place| place.location())
    }

    /// The row of each point's polygon, among the rows that were given.
    pub fn rows(&self) -> impl Iterator<Item = Option<usize>> {
        self.places.iter().map(|place| place.feature().map(|row| self.polygons.origin(row)))
    }

    /// Tells if a point is inside several polygons: the first that holds it is then not the last.
    pub fn tell_of_overlaps(&self, listener: &dyn Listener) -> Result<()> {
        let Some(last) = self.polygons.len().checked_sub(1).filter(|&last| last > 0) else {
            return Ok(());
        };
        let backwards = Polygons {
            layer: self.polygons.reversed()?,
            number_type: self.number_type,
            whole: Cached::new(),
            float: Cached::new(),
        };
        let lasts = backwards.locate(self.points)?.places;
        let inside =
            self.places.iter().zip(lasts).filter(|own| own.0.location() == Location::Inside);
        let mut shared = inside
            .filter_map(|(first, other)| Some([first.feature()?, last - other.feature()?]))
            .filter(|[a, b]| a != b);
        if let Some([a, b]) =
            shared.next().map(|rows| rows.map(|row| self.polygons.source(row).title()))
        {
            listener.note(format!(
                "{}: polygons overlap, such as {a} and {b}, round {}; locate gives the first that holds a point, and join gives all",
                self.polygons.name,
                text::counted(1 + shared.count(), "point")
            ));
        }
        Ok(())
    }

    /// A point as it was located, which beside float polygons is in floats.
    fn point(&self, position: usize) -> Written {
        let point = self.points.point(position, 0);
        if self.number_type == NumberType::Float { point.nearest().into() } else { point }
    }

    /// The polygons that are some point's answer, in file order, each with its number of points.
    fn tally(&self) -> Vec<(usize, usize)> {
        let mut counts = vec![0; self.polygons.len()];
        self.places.iter().filter_map(|place| place.feature()).for_each(|row| counts[row] += 1);
        counts.into_iter().enumerate().filter(|&(_, count)| count > 0).collect()
    }

    /// The source of each polygon in the tally.
    fn sources(&self) -> Vec<Option<Source>> {
        let mut sources = vec![None; self.polygons.len()];
        self.tally()
            .into_iter()
            .for_each(|(row, _)| sources[row] = Some(self.polygons.source(row)));
        sources
    }

    fn positions_at(&self, location: Location) -> impl Iterator<Item = usize> {
        self.locations().enumerate().filter(move |found| found.1 == location).map(|found| found.0)
    }

    fn summary(&self) -> String {
        let [inside, boundary, outside] = [Location::Inside, Location::Boundary, Location::Outside]
            .map(|location| text::grouped(self.positions_at(location).count() as u64));
        let all = text::counted(self.points.len(), "point");
        format!("{all}: {inside} inside, {boundary} on a boundary, {outside} outside")
    }
}

impl Answer for Located<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.summary())?;
        let title = |row| self.polygons.source(row).title();
        if self.points.len() <= FEW_POINTS {
            let row = |(at, place): (usize, &Place)| {
                let (point, polygon) = (self.point(at), place.feature().map(title));
                let name = self.points.source(at).title();
                [name, point.to_string(), place.location().to_string(), polygon.unwrap_or_default()]
            };
            return text::list(out, self.places.iter().enumerate().map(row));
        }
        let mut tally = self.tally();
        tally.sort_by_key(|&(_, count)| Reverse(count));
        text::list(
            out,
            tally.into_iter().map(|(row, count)| [title(row), text::counted(count, "point")]),
        )
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        self.export(out, target)
    }

    fn space(&self) -> &Space {
        &self.polygons.space
    }

    fn has_measures(&self) -> bool {
        false
    }

    fn plot(&self) -> Plot {
        let (points, polygons) = (self.points, self.polygons);
        let title = format!("{} in {}", points.name, polygons.name);
        let mut plot = polygons.space.plot(title);
        polygons.draw(plot.subtitle(self.summary()), Role::Muted, "polygons");
        let drawn = |at: usize| points.point(at, 0).nearest();
        for (role, location) in [
            (Role::Input, Location::Outside),
            (Role::Answer, Location::Inside),
            (Role::SecondAnswer, Location::Boundary),
        ] {
            if self.positions_at(location).next().is_some() {
                plot.points(role, location.to_string(), self.positions_at(location).map(drawn));
            }
        }
        for at in (0..points.len()).filter(|_| points.len() <= FEW_POINTS) {
            plot.label(drawn(at), points.source(at).label());
        }
        plot
    }
}
