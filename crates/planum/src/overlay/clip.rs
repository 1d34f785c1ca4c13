//! Each row against the part of a mask that is near it.

use std::cell::LazyCell;
use std::iter::once;

use super::engine::Engine;
use super::job::Made;
use super::{Fill, Operation};
use crate::each::rows::{batches, build_with};
use crate::geometry::{Builder, GeometryType, Shape};
use crate::kernel::working::Working;
use crate::locate::{self, Location, in_polygon};
use crate::topology::edges::{Owner, Rule};
use crate::topology::lattice::Lattice;
use crate::topology::mask::{Mask, Window};
use crate::topology::mesh::NONE;
use crate::{BoundingBox, Geometries, Point, Result, parallel};

/// A line is clipped so many edges at a time, which keeps its window small and its own crossings few.
const STRETCH: usize = 64;

/// From so many vertices, a shape that is set against many is prepared as a mask.
pub(super) const LARGE: usize = 128;

#[derive(Default)]
struct Clipper<T> {
    engine: Engine<T>,
    window: Window<T>,
    near: Vec<u32>,
}

/// What a row is clipped to.
#[derive(Clone, Copy)]
struct Against<'a, T> {
    mask: &'a Mask<T>,
    /// Only these rings count.
    rings: Option<&'a [u32]>,
    /// All the polygons, for points.
    index: Option<&'a locate::Index<T>>,
    is_inside: bool,
}

/// That of a window onto some points.
fn frame<T: Working>(points: &[[T; 2]]) -> Option<BoundingBox<T>> {
    BoundingBox::of_vertices(points).map(|bounds| bounds.widened())
}

pub(super) fn clip<T: Working>(
    shapes: &Geometries<T>,
    polygons: &Geometries<T>,
    is_inside: bool,
    lattice: Lattice,
) -> Result<Geometries<T>> {
    let index =
        shapes.whole().points().next().map(|_| locate::Index::of_shapes(polygons, polygons.iter()));
    let against = Against {
        mask: &Mask::of_polygons(polygons, polygons.iter()),
        rings: None,
        index: index.as_ref(),
        is_inside,
    };
    build_with(shapes.len(), shapes.vertices().len(), |clipper: &mut Clipper<T>, row, column| {
        let shape = shapes.row(row);
        let Some(geometry_type) = shape.geometry_type() else { return column.push_shape(shape) };
        clipper.engine.walks.lattice = lattice;
        clipper.clip_polygons(shape, against)?;
        clipper.clip_others(shape, against)?;
        clipper.engine.push_row(column, geometry_type.part_type())
    })
}

/// The overlay of the polygons of each row with those of `one`, where that is an intersection or a difference.
pub(super) fn overlay_with_one<T: Working>(
    many: &Geometries<T>,
    one: &Geometries<T>,
    is_inside: bool,
    lattice: Lattice,
) -> Result<Geometries<T>> {
    let against =
        Against { mask: &Mask::of_polygons(one, one.iter()), rings: None, index: None, is_inside };
    build_with(many.len(), many.vertices().len(), |clipper: &mut Clipper<T>, row, column| {
        if many.row(row).geometry_type().is_none() {
            return column.push_shape(many.row(row));
        }
        clipper.engine.walks.lattice = lattice;
        clipper.clip_polygons(many.row(row), against)?;
        clipper.engine.push_row(column, GeometryType::Polygon)
    })
}

pub(super) fn split<T: Working>(
    shapes: &Geometries<T>,
    zones: &Geometries<T>,
    lattice: Lattice,
) -> Result<Made<T>> {
    let mask = &Mask::of_polygons(zones, zones.iter());
    let made = parallel::map(
        batches(shapes.len(), shapes.vertices().len() + zones.vertices().len()),
        |rows| {
            let (mut clipper, mut column, mut pairs, mut near) =
                (Clipper::default(), Builder::new(), Vec::new(), Vec::new());
            clipper.engine.walks.lattice = lattice;
            for (row, shape) in rows.clone().zip(shapes.rows(rows)) {
                let Some(frame) = frame(shape.vertices()) else { continue };
                mask.chains_at(&frame, &mut near);
                let zone = |ring: u32| mask.chains[ring as usize].row;
                let prepared = LazyCell::new(|| Mask::of_polygons(shapes, once(shape)));
                for rings in near.chunk_by(|&a, &b| zone(a) == zone(b)) {
                    let against =
                        Against { mask, rings: Some(rings), index: None, is_inside: true };
                    // The smaller of the two gives the window.
                    let other = zones.row(zone(rings[0]) as usize);
                    if shape.vertices().len() > LARGE.max(other.vertices().len()) {
                        clipper.clip_polygons(
                            other,
                            Against { mask: &prepared, rings: None, ..against },
                        )?;
                    } else {
                        clipper.clip_polygons(shape, against)?;
                    }
                    clipper.clip_others(shape, against)?;
                    if !clipper.engine.is_empty() {
                        clipper.engine.push_row(&mut column, GeometryType::Polygon)?;
                        pairs.push([row, zone(rings[0]) as usize]);
                    }
                }
            }
            Ok((column, pairs))
        },
    );
    let (mut all, mut all_pairs) = (Builder::new(), Vec::new());
    for batch in made {
        let (column, pairs): (Builder<T>, Vec<_>) = batch?;
        all.append(column)?;
        all_pairs.extend(pairs);
    }
    Ok((all.finish()?, all_pairs))
}

impl<T: Working> Clipper<T> {
    /// Puts what is left of them in the engine's row.
    fn clip_polygons(&mut self, shape: Shape<'_, T>, against: Against<'_, T>) -> Result<()> {
        if shape.polygons().next().is_some()
            && (self.look(shape.vertices(), against) || !against.is_inside)
        {
            self.engine.graph.edges.load(&[once(shape)], Fill::EvenOdd);
            self.add_window(against.mask);
            self.engine.make_polygons(if against.is_inside {
                Operation::Intersection
            } else {
                Operation::Difference
            })?;
        }
        Ok(())
    }

    /// The same for lines and points.
    fn clip_others(&mut self, shape: Shape<'_, T>, against: Against<'_, T>) -> Result<()> {
        for part in shape.parts() {
            let Some(line) = part.lines().next() else { continue };
            for start in (0..line.len() - 1).step_by(STRETCH) {
                self.clip_stretch(&line[start..line.len().min(start + STRETCH + 1)], against)?;
            }
            if part.geometry_type() == Some(GeometryType::LinearRing) {
                self.clip_stretch(&[line[line.len() - 1], line[0]], against)?;
            }
            self.engine.lines.finish(2);
        }
        for point in shape.points() {
            if self.holds(point, against)? == against.is_inside {
                self.engine.points.push(point.into());
            }
        }
        Ok(())
    }

    /// Fills the window onto some points, and says whether it shows anything.
    fn look(&mut self, points: &[[T; 2]], Against { mask, rings, .. }: Against<'_, T>) -> bool {
        let Some(frame) = frame(points) else { return false };
        if rings.is_none() {
            mask.chains_at(&frame, &mut self.near);
        }
        mask.look(&frame, rings.unwrap_or(&self.near), &mut self.window);
        !self.window.chains.is_empty()
    }

    fn add_window(&mut self, mask: &Mask<T>) {
        let (edges, mut polygon, mut label) = (&mut self.engine.graph.edges, NONE, NONE);
        for (chain, &ring) in self.window.pieces.iter().zip(&self.window.chains) {
            if std::mem::replace(&mut polygon, mask.chains[ring as usize].part) != polygon {
                label = edges.new_owner(Owner { operand: 1, rule: Rule::EvenOdd });
            }
            edges.add_chain(chain, true, label);
        }
    }

    fn holds(&mut self, point: [T; 2], against: Against<'_, T>) -> Result<bool> {
        if let Some(index) = against.index {
            return Ok(index.locate(point)?.feature().is_some());
        }
        self.look(&[point], against);
        let (chains, mut first) = (Vec::from_iter(self.window.pieces.iter()), 0);
        let polygon = |ring: u32| against.mask.chains[ring as usize].part;
        for rings in self.window.chains.chunk_by(|&a, &b| polygon(a) == polygon(b)) {
            if in_polygon(point, &chains[first..][..rings.len()])? != Location::Outside {
                return Ok(true);
            }
            first += rings.len();
        }
        Ok(false)
    }

    /// Goes on with the line that is being made, and starts another after each gap.
    fn clip_stretch(&mut self, stretch: &[[T; 2]], against: Against<'_, T>) -> Result<()> {
        if !self.look(stretch, against) && against.is_inside {
            self.engine.lines.finish(2);
            return Ok(());
        }
        let edges = &mut self.engine.graph.edges;
        edges.clear(stretch.len() + self.window.pieces.points.len());
        let label = edges.new_owner(Owner { operand: 0, rule: Rule::Line });
        edges.add_chain(stretch, false, label);
        edges.kept_apart = edges.ends.len();
        self.add_window(against.mask);
        self.engine.label()?;

        let Engine { graph, covers, walks, lines, .. } = &mut self.engine;
        let place = |node: u32| match graph.nodes.crossed(node) {
            Some((edges, rounded)) => walks.lattice.place(edges, rounded),
            None => graph.edges.places[node as usize],
        };
        let own = || {
            graph
                .arcs
                .iter()
                .zip((0..).step_by(2))
                .take_while(|(arc, _)| (arc.edges[0] as usize) < graph.edges.kept_apart)
        };
        let is_kept = |original: u32| {
            (covers.left[2 * original as usize..][..2] != [0, 0]) == against.is_inside
        };
        for (arc, half) in own() {
            if !is_kept(arc.original) {
                lines.finish(2);
                continue;
            }
            // Where the line goes straight on, it needs no vertex.
            let goes_on = graph
                .arcs
                .get(half as usize / 2 + 1)
                .is_some_and(|next| next.edges[0] == arc.edges[1] && is_kept(next.original));
            let start = lines.open().is_empty().then_some(arc.nodes[0]);
            for point in start
                .into_iter()
                .chain(graph.inner_vertices(half))
                .chain((!goes_on).then_some(arc.nodes[1]))
                .map(place)
            {
                if lines.open().last() != Some::<&Point<T>>(&point) {
                    lines.points.push(point);
                }
            }
        }
        Ok(())
    }
}
