//! Sorts the rings of a shape, which come in any order, into polygons.

use planum::locate::{Index, Location, in_ring};
use planum::polygon::{Winding, winding};

pub(super) type Ring<'a> = &'a [[f64; 2]];

/// Up to this many shells are tried one by one.
const FEW_SHELLS: usize = 8;
/// A shell with up to this many vertices is scanned, and gets no index of its own.
const FEW_VERTICES: usize = 64;

/// The greatest -x, x, -y and y. A ring inside another has none greater than that ring's.
fn extent(ring: Ring) -> [f64; 4] {
    ring.iter().fold([f64::NEG_INFINITY; 4], |[left, right, down, up], &[x, y]| {
        [left.max(-x), right.max(x), down.max(-y), up.max(y)]
    })
}

/// Polygons in the order of their shells, each a shell and then its holes.
///
/// Shells run clockwise, unless the writer has reversed all rings. A ring that runs the other way
/// is a hole of the innermost shell around it, or a shell itself if there is none.
pub(super) fn nest<'a>(rings: &[Ring<'a>]) -> planum::Result<Vec<Vec<Ring<'a>>>> {
    let mut polygons: Vec<Vec<Ring>> = rings.iter().map(|&ring| vec![ring]).collect();
    if rings.len() < 2 {
        return Ok(polygons);
    }
    let extents: Vec<_> = rings.iter().map(|ring| extent(ring)).collect();
    let windings = rings.iter().map(|ring| winding(ring)).collect::<Result<Vec<_>, _>>()?;
    let mut inner_first: Vec<usize> = (0..rings.len()).collect();
    inner_first.sort_by(|&a, &b| extents[a].partial_cmp(&extents[b]).expect("vertices are finite"));

    let mut indexes: Vec<Option<Box<Index<f64>>>> = rings.iter().map(|_| None).collect();
    let mut owners = |shell_winding| -> planum::Result<Vec<Option<usize>>> {
        let is_shell = |ring: &usize| windings[*ring] == Some(shell_winding);
        let shells: Vec<usize> = inner_first.iter().copied().filter(is_shell).collect();
        let mut owners = vec![None; rings.len()];
        let polygons: Vec<_> = shells.iter().map(|&shell| [rings[shell]]).collect();
        let all = (shells.len() > FEW_SHELLS).then(|| Index::of_polygons(&polygons)).transpose()?;
        for hole in (0..rings.len()).filter(|ring| !is_shell(ring)) {
            let mut first_around = |shells: &[usize]| -> planum::Result<Option<usize>> {
                let covers =
                    |shell: &&usize| (0..4).all(|k| extents[**shell][k] >= extents[hole][k]);
                for &shell in shells.iter().filter(covers) {
                    if indexes[shell].is_none() && rings[shell].len() > FEW_VERTICES {
                        indexes[shell] = Some(Box::new(Index::of_ring(rings[shell])?));
                    }
                    if holds(rings[shell], indexes[shell].as_deref(), rings[hole])? {
                        return Ok(Some(shell));
                    }
                }
                Ok(None)
            };
            owners[hole] = match &all {
                None => first_around(&shells)?,
                Some(all) => match innermost(all, rings[hole])? {
                    None => None,
                    // Only where shells overlap can that one fail to hold the whole ring.
                    Some(first) => first_around(&shells[first..])?,
                },
            };
        }
        Ok(owners)
    };
    // A clockwise ring in a counter-clockwise one that is no hole shows that all are reversed.
    let mut found = owners(Winding::Clockwise)?;
    let is_stray =
        |ring: usize| windings[ring] == Some(Winding::CounterClockwise) && found[ring].is_none();
    if (0..rings.len()).any(is_stray) {
        let reversed = owners(Winding::CounterClockwise)?;
        if reversed.iter().flatten().any(|&shell| is_stray(shell)) {
            found = reversed;
        }
    }
    for (hole, shell) in found.into_iter().enumerate() {
        if let Some(shell) = shell {
            polygons[hole].clear();
            polygons[shell].push(rings[hole]);
        }
    }
    polygons.retain(|rings| !rings.is_empty());
    Ok(polygons)
}

/// The first of the indexed shells that holds a vertex of the ring or a point near the middle of an
/// edge, which stands in for vertices that all touch their shell.
fn innermost(shells: &Index<f64>, ring: Ring) -> planum::Result<Option<usize>> {
    let middles =
        ring.windows(2).map(|edge| [0, 1].map(|axis| edge[0][axis].midpoint(edge[1][axis])));
    let mut first = None;
    for probe in ring.iter().copied().chain(middles.take(3)) {
        let place = shells.locate(probe)?;
        let holder = place.feature().filter(|_| place.location() == Location::Inside);
        first = first.into_iter().chain(holder).min();
    }
    Ok(first)
}

/// A hole may touch its shell, so the first vertex off the shell decides.
fn holds(shell: Ring, index: Option<&Index<f64>>, hole: Ring) -> planum::Result<bool> {
    for &vertex in hole {
        let indexed = index.map(|index| Ok(index.locate(vertex)?.location()));
        match indexed.unwrap_or_else(|| in_ring(vertex, shell))? {
            Location::Boundary => {}
            location => return Ok(location == Location::Inside),
        }
    }
    Ok(true)
}
