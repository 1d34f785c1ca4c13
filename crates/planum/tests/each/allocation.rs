//! Everyday rows allocate nothing, ties and zeros included.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use fastrand::Rng;
use planum::geometry::{Builder, GeometryType};
use planum::{Coord, Geometries, each, with_threads};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[allow(unsafe_code)]
// SAFETY: every call goes unchanged to the system's allocator, and counting does not allocate.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const ROWS: usize = 2_000;
/// Buffers double as they grow, so twice the rows take a few more allocations.
const ALLOWANCE: usize = 20;

/// A quarter of the twelve lattice points on one circle.
const COCIRCULAR: [[i32; 2]; 3] = [[5, 0], [4, 3], [3, 4]];

fn ring(rng: &mut Rng, kind: usize) -> Vec<[i32; 2]> {
    let (w, h) = (rng.i32(20..99), rng.i32(20..99));
    match kind {
        0 => vec![[-w, -h], [w, -h], [w, h], [-w, h], [-w, -h]],
        1 => vec![[-w, -h], [w, -h + 5], [0, h]],
        2 => vec![[w, h], [-h, w], [-w, -h], [h, -w]],
        3 => vec![[-w, -h], [w, -h], [w, 9], [9, 9], [9, h], [-w, h]],
        4 => (0..12)
            .map(|at| (0..at / 3).fold(COCIRCULAR[at % 3], |[x, y], _| [-y, x]).map(|v| v * w))
            .collect(),
        5 => [[5, 0], [3, 4], [-4, 3], [-3, -4], [0, -5]].map(|p| p.map(|v| v * w)).to_vec(),
        _ => {
            let len = rng.u8(5..100);
            let vertex = |at: u8| {
                let angle = std::f64::consts::TAU * f64::from(at) / f64::from(len);
                let reach = f64::from(rng.i32(600..1_000));
                [angle.cos(), angle.sin()].map(|part| (part * reach) as i32)
            };
            (0..len).map(vertex).collect()
        }
    }
}

fn column<T: Coord>(seed: u64, rows: usize, scale: fn(i32) -> T) -> Geometries<T> {
    let (mut rng, mut column) = (Rng::with_seed(seed), Builder::new());
    for row in 0..rows {
        let [x, y] = [0; 2].map(|_| if rng.bool() { 0 } else { rng.i32(-3_000..3_000) });
        let rings = [ring(&mut rng, row % 7), vec![[-1, -1], [1, -1], [0, 1]]];
        let rings = rings.map(|ring| ring.into_iter().map(|[u, v]| [x + u, y + v].map(scale)));
        let (kind, count) = match rng.u8(..4) {
            0 => (GeometryType::LineString, 1),
            1 => (GeometryType::Polygon, 2),
            _ => (GeometryType::Polygon, 1),
        };
        column.push(kind, [rings.into_iter().take(count)]).unwrap();
    }
    column.finish().unwrap()
}

/// The allocations of each call on this many rows.
fn count<T: Coord>(rows: usize, scale: fn(i32) -> T) -> [(&'static str, usize); 10] {
    let (rows, others) = (&column(1, rows, scale), &column(2, rows, scale));
    assert!(each::is_valid(rows).iter().all(|&valid| valid));
    let mut large = Builder::new();
    let zigzag = (0..500).map(|at| [10 * at, 30 * (at % 2)]).chain([[0, -2_000]]);
    large.push(GeometryType::Polygon, [[zigzag.map(|vertex| vertex.map(scale))]]).unwrap();
    let large = &large.finish().unwrap();
    let calls: [(&str, &dyn Fn()); 10] = [
        ("area", &|| drop(each::area(rows))),
        ("length", &|| drop(each::length(rows))),
        ("centroid", &|| drop(each::centroid(rows))),
        ("validity", &|| drop(each::is_valid(rows))),
        ("measure", &|| drop(each::measure(rows, true))),
        ("hull", &|| drop(each::convex_hull(rows))),
        ("rectangle", &|| drop(each::enclosing_rectangle(rows))),
        ("circle", &|| drop(each::enclosing_circle(rows))),
        ("distance", &|| drop(each::distance(rows, others))),
        ("distance to one", &|| drop(each::distance(rows, large))),
    ];
    calls.map(|(name, call)| {
        let before = ALLOCATIONS.get();
        with_threads(1, call);
        (name, ALLOCATIONS.get() - before)
    })
}

fn check<T: Coord>(scale: fn(i32) -> T) {
    for ((name, few), (_, many)) in count(ROWS, scale).into_iter().zip(count(2 * ROWS, scale)) {
        assert!(many < few + ALLOWANCE, "{name} of {}: {few}, {many}", std::any::type_name::<T>());
    }
}

#[test]
fn rows_reuse_their_memory() {
    check(|value| value);
    check(|value| i64::from(value) * 1_000_000_000_000_001);
    check(|value| value as f32 / 10.0);
    check(f64::from);
    check(|value| f64::from(value) / 10.0);
    check(|value| 5e6 + f64::from(value) / 100.0);
}
