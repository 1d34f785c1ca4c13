//! Cells are valid, tile their region exactly, and match half-plane clipping in rationals.

#[macro_use]
mod support;

use fastrand::Rng;
use num::{BigRational, Signed, ToPrimitive, Zero};
use planum::geometry::{Builder, GeometryType};
use planum::locate::{Index, Location};
use planum::{BoundingBox, Geometries, each, voronoi, with_threads};
use support::{Tested, cross, for_point_sets, on_integers};

type Place = [BigRational; 2];

/// Valid cells tile a box if their edges cancel, but for those along its sides, and their areas add up to its own.
fn check_tiling(cells: &Geometries<f64>, bounds: BoundingBox<f64>) {
    let ([min, max], mut edges) = ([bounds.min(), bounds.max()].map(<[f64; 2]>::from), Vec::new());
    for (cell, is_valid) in cells.iter().zip(each::is_valid(cells)) {
        assert!(is_valid || cell.geometry_type().is_none(), "{cell:?}");
        edges.extend(cell.edges());
    }
    let is_side =
        |[a, b]: &[[f64; 2]; 2]| (0..2).any(|k| a[k] == b[k] && [min[k], max[k]].contains(&a[k]));
    let (sides, mut inner): (Vec<_>, Vec<_>) = edges.into_iter().partition(is_side);
    let mut reversed: Vec<_> = inner.iter().map(|&[a, b]| [b, a]).collect();
    [&mut inner, &mut reversed]
        .into_iter()
        .for_each(|edges| edges.sort_by(|a, b| a.partial_cmp(b).unwrap()));
    assert!(inner == reversed, "{cells:?}");
    let at = on_integers(&[&[min, max], sides.as_flattened()].concat()).0;
    let doubled: num::BigInt =
        at[2..].chunks(2).map(|edge| cross(&at[0], &edge[0], &edge[1])).sum();
    assert_eq!(doubled, (&at[1][0] - &at[0][0]) * (&at[1][1] - &at[0][1]) * 2);
}

fn true_cell(site: &Place, sites: &[Place], mut ring: Vec<Place>) -> Vec<Place> {
    let square = |a: &Place, b: &Place| (&a[0] - &b[0]).pow(2) + (&a[1] - &b[1]).pow(2);
    for other in sites.iter().filter(|other| *other != site) {
        let (leads, mut cut): (Vec<_>, _) =
            (ring.iter().map(|at| square(at, other) - square(at, site)).collect(), Vec::new());
        for (i, j) in (0..ring.len()).map(|i| (i, (i + 1) % ring.len())) {
            cut.extend((!leads[i].is_negative()).then(|| ring[i].clone()));
            if (&leads[i] * &leads[j]).is_negative() {
                cut.push([0, 1].map(|k| {
                    &ring[i][k] + (&ring[j][k] - &ring[i][k]) * &leads[i] / (&leads[i] - &leads[j])
                }));
            }
        }
        ring = cut;
    }
    ring
}

fn boxes<T: Tested>(sites: &[[T; 2]]) -> impl Iterator<Item = BoundingBox<f64>> {
    let places: Vec<_> = sites.iter().map(|&site| planum::Point::from(site).to_f64()).collect();
    let boxes = [
        BoundingBox::of(&places),
        BoundingBox::of(&places[..places.len().min(2)]),
        BoundingBox::of(&[[-1.0, -1.5], [0.5, 1.0]]),
    ];
    boxes
        .into_iter()
        .flatten()
        .flatten()
        .filter(|all| all.min().x < all.max().x && all.min().y < all.max().y)
}

#[test]
fn cells_tile_any_box() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[1, 2, 3, 5, 30], 4, |_, sites| {
            boxes(sites).for_each(|bounds| {
                check_tiling(&voronoi::cells_in_box(sites, bounds).unwrap(), bounds)
            });
            let cells = voronoi::cells(sites).unwrap();
            check_tiling(&cells, BoundingBox::of(cells.vertices()).unwrap().unwrap());
        });
    }
    for_all_types!(run);
}

#[test]
fn each_vertex_is_the_nearest_float_to_a_true_one() {
    for_point_sets::<i32>(&[1, 2, 4, 9], 6, |family, sites| {
        let exact: Vec<Place> = sites.iter().map(|site| site.map(i32::ratio)).collect();
        for bounds in
            boxes(sites).filter(|_| ["grid", "wide grid", "line", "vertical"].contains(&family))
        {
            let (min, max) = (bounds.min(), bounds.max());
            let ring = [[min.x, min.y], [max.x, min.y], [max.x, max.y], [min.x, max.y]]
                .map(|at| at.map(f64::ratio));
            for (row, cell) in voronoi::cells_in_box(sites, bounds).unwrap().iter().enumerate() {
                let truth = true_cell(&exact[row], &exact, ring.to_vec());
                let area: BigRational = (0..truth.len())
                    .map(|i| (&truth[i], &truth[(i + 1) % truth.len()]))
                    .map(|(a, b)| &a[0] * &b[1] - &a[1] * &b[0])
                    .sum();
                let rounded =
                    truth.iter().map(|at| at.each_ref().map(|value| value.to_f64().unwrap()));
                let wanted: Vec<_> = rounded
                    .filter(|_| !area.is_zero() && !sites[..row].contains(&sites[row]))
                    .collect();
                assert!(
                    wanted.iter().all(|at| cell.vertices().contains(at)),
                    "{sites:?} {bounds:?} {cell:?}"
                );
                assert!(
                    cell.vertices().iter().all(|at| wanted.contains(at)),
                    "{sites:?} {bounds:?} {cell:?}"
                );
            }
        }
    });
}

#[test]
fn a_turned_lattice_tiles_on_any_threads() {
    let (sin, cos) = 0.3_f64.sin_cos();
    let turned = |k: i32| {
        [
            f64::from(k % 100) * cos - f64::from(k / 100) * sin,
            f64::from(k % 100) * sin + f64::from(k / 100) * cos,
        ]
    };
    let sites: Vec<_> = (0..10_000).map(turned).collect();
    let cells = with_threads(3, || voronoi::cells(&sites)).unwrap();
    check_tiling(&cells, BoundingBox::of(cells.vertices()).unwrap().unwrap());
    assert!(with_threads(1, || voronoi::cells(&sites)).unwrap() == cells);
}

#[test]
fn cells_within_polygons_hold_just_what_is_in_both() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..150 {
        let mut points =
            |count| Vec::from_iter((0..count).map(|_| [0; 2].map(|_| f64::from(rng.u8(..9)))));
        let (sites, mut region) = (points(6), Builder::new());
        region.push(GeometryType::Polygon, [[points(7), points(3)]]).unwrap();
        region.push(GeometryType::Polygon, [[points(3)]]).unwrap();
        let region = region.finish().unwrap();
        let cells = voronoi::cells_within(&sites, &region).unwrap();
        assert!(
            cells
                .iter()
                .zip(each::is_valid(&cells))
                .all(|(cell, is_valid)| is_valid || cell.is_empty()),
            "{cells:?}"
        );
        let [region, cells] =
            [region, cells].map(|shapes| Index::from_geometries(&shapes).unwrap());
        for probe in (0..100).map(|_| [8.0 * rng.f64(), 8.0 * rng.f64()]) {
            let nearest = planum::path::Surface::Plane.nearest(&sites, probe).unwrap();
            let is_inside = region.locate(probe).unwrap().location() == Location::Inside;
            assert_eq!(cells.locate(probe).unwrap().feature(), nearest.filter(|_| is_inside));
        }
    }
}

#[test]
fn no_sites_give_no_cells_and_a_flat_box_is_an_error() {
    assert!(voronoi::cells::<[f64; 2]>(&[]).unwrap().is_empty());
    assert!(
        voronoi::cells_within(&[[0, 0]], &Geometries::default())
            .unwrap()
            .get(0)
            .unwrap()
            .is_empty()
    );
    assert!(
        voronoi::cells_in_box(&[[0, 0]], BoundingBox::new([0.0, 0.0], [0.0, 1.0]).unwrap())
            .is_err()
    );
}
