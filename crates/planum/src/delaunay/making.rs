//! From points and constraints to a finished triangulation: which triangles stay, and what their vertices are called.

use super::constrain::Constraint;
use super::crossings::Planar;
use super::quality::Quality;
use super::refine::Domain;
use super::tiles::Tiled;
use super::{Options, Triangulation, check_vertex_count};
use crate::index::kd_tree::KdTree;
use crate::kernel::predicates::turn;
use crate::kernel::working::{Working, in_working_type};
use crate::topology::mesh::{GHOST, Mesh, NONE};
use crate::{AsPoint, BoundingBox, Point, Result, Turn, parallel};

/// What the triangles fill.
#[derive(Clone, Copy)]
pub(super) enum Region<'a> {
    Hull,
    /// The polygons, which have these rows.
    Polygons(&'a [u32]),
    /// What the constraints enclose, less the faces that hold the last so many points, which are no vertices.
    Enclosed {
        holes: usize,
    },
}

pub(super) fn make<P: AsPoint>(
    points: &[P],
    constraints: &[Constraint],
    region: Region<'_>,
    options: Options,
) -> Result<Triangulation> {
    options.check()?;
    in_working_type!(P, |points,
                         constraints: &[Constraint],
                         region: Region<'_>,
                         options: Options|
     -> Result<Triangulation> {
        make_in(points, constraints, region, options)
    })
}

fn make_in<T: Working>(
    input: &[[T; 2]],
    constraints: &[Constraint],
    region: Region<'_>,
    options: Options,
) -> Result<Triangulation> {
    check_vertex_count(input.len())?;
    let mut made =
        Triangulation { added_whole: T::INTEGER.then(Vec::new), ..Triangulation::default() };
    if let (Region::Hull, [], false) = (region, constraints, options.refines()) {
        let tiled = Tiled::new(input);
        let (ghosts, Tiled { mut mesh, indices, .. }) = (tiled.ghosts(), tiled);
        let line = line(&mesh, &indices);
        mesh.remove(&ghosts, |_, _| {});
        rename(&mut mesh, &indices);
        return Ok(Triangulation { mesh, line, ..made });
    }
    let holes = if let Region::Enclosed { holes } = region { holes } else { 0 };
    let (input, holes) = input.split_at(input.len() - holes);
    let planar = Planar::new(input, constraints)?;
    if matches!(region, Region::Hull) {
        made.line = line(&planar.all.mesh, &planar.indices);
    }
    let (mut domain, mut indices) = trim(planar, region, holes);
    if options.refines() {
        let quality = Quality::new(options.min_angle, options.max_area);
        made.is_over_budget =
            !domain.refine(quality, options.budget(indices.len(), domain.rough_area()));
        made.bad =
            (0..domain.mesh.len()).filter(|&triangle| domain.is_bad(triangle, &quality)).collect();
        indices.extend(indices.len() as u32..domain.points.len() as u32);
    }
    let mut added = vec![[T::default(); 2]; indices.len() - input.len()];
    for (&index, &point) in
        indices.iter().zip(&domain.points).filter(|pair| *pair.0 as usize >= input.len())
    {
        added[index as usize - input.len()] = point.into();
    }
    rename(&mut domain.mesh, &indices);
    if let Region::Polygons(rows) = region {
        made.polygons = domain.polygons.iter().map(|&polygon| rows[polygon as usize]).collect();
    }
    made.added = added.iter().map(|point| point.map(T::approx)).collect();
    if let Some(whole) = &mut made.added_whole {
        whole.extend(added.iter().map(|point| point.map(|value| value.dyadic().0)));
    }
    Ok(Triangulation { mesh: domain.mesh, ..made })
}

/// The triangles of the region, and the index of each vertex.
fn trim<T: Working>(
    planar: Planar<T>,
    region: Region<'_>,
    holes: &[[T; 2]],
) -> (Domain<T>, Vec<u32>) {
    let Planar { all, points, indices } = planar;
    let unless = |is_outside: bool| if is_outside { NONE } else { 0 };
    let mut polygons: Vec<u32> = match region {
        Region::Hull => {
            (0..all.mesh.len()).map(|triangle| unless(all.mesh.is_ghost(triangle))).collect()
        }
        Region::Polygons(_) => all.cover(|inside| inside.first().copied().unwrap_or(NONE)),
        Region::Enclosed { .. } => {
            all.flood(holding(&all.mesh, &points, holes)).into_iter().map(unless).collect()
        }
    };
    let outside: Vec<u32> =
        (0..all.mesh.len()).filter(|&triangle| polygons[triangle as usize] == NONE).collect();
    let mut is_constrained: Vec<bool> = all.labels.iter().map(|&label| label != NONE).collect();
    let mut mesh = all.mesh;
    mesh.remove(&outside, |from, to| {
        polygons[to] = polygons[from];
        is_constrained.copy_within(3 * from..3 * from + 3, 3 * to);
    });
    polygons.truncate(mesh.len() as usize);
    is_constrained.truncate(mesh.twins.len());
    is_constrained.iter_mut().zip(&mesh.twins).for_each(|(flag, &twin)| *flag |= twin == NONE);
    (Domain { mesh, points, is_constrained, polygons }, indices)
}

/// The triangles that hold any of the `marks`, on their boundary too.
fn holding<T: Working>(mesh: &Mesh, points: &[Point<T>], marks: &[[T; 2]]) -> Vec<u32> {
    let (marks, mut found) = (KdTree::new(marks.iter().map(|&mark| mark.into())), Vec::new());
    for (triangle, corners) in (0..).zip(mesh.triangles()).filter(|pair| !pair.1.contains(&GHOST)) {
        let [a, b, c] = corners.map(|corner| points[corner as usize]);
        let bounds = BoundingBox::spanning(a, b).union(&BoundingBox::spanning(c, c));
        let reaches = |&BoundingBox { min, max }: &BoundingBox<T>, from: Point<T>, to: Point<T>| {
            let (x, y) = (
                if to.y > from.y { min.x } else { max.x },
                if to.x > from.x { max.y } else { min.y },
            );
            turn(from, to, Point::new(x, y)) != Turn::Right
        };
        marks.visit(
            |other| {
                other.intersects(&bounds)
                    && reaches(other, a, b)
                    && reaches(other, b, c)
                    && reaches(other, c, a)
            },
            |_, _| found.push(triangle),
        );
    }
    found
}

/// The edges of a triangulation that has only ghosts; or else none.
fn line(mesh: &Mesh, indices: &[u32]) -> Vec<[u32; 2]> {
    if (0..mesh.len()).any(|triangle| !mesh.is_ghost(triangle)) {
        return Vec::new();
    }
    let ends = mesh.half_edges().map(|edge| [mesh.origin(edge), mesh.end(edge)]);
    ends.filter(|&[a, b]| a < b && b != GHOST)
        .map(|ends| ends.map(|end| indices[end as usize]))
        .collect()
}

/// Calls each vertex by its index.
fn rename(mesh: &mut Mesh, indices: &[u32]) {
    parallel::map(mesh.corners.chunks_mut(1 << 18).collect(), |corners| {
        corners.iter_mut().for_each(|vertex| *vertex = indices[*vertex as usize]);
    });
}
