//! Paths on grids, against a plain Dijkstra and published lengths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs;

use num::BigUint;
use num::ToPrimitive;
use planum::path::grid::{Cell, Grid, Moves};
use planum::path::{Algorithm, Options, Outcome, Step};
use planum::{End, Error};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::AStar, Algorithm::Dijkstra, Algorithm::Greedy];

/// Lengths have 90 bits after the point, far more than these small grids need.
const ONE: u128 = 1 << 90;

fn root_two() -> u128 {
    (BigUint::from(ONE).pow(2) * 2u8).sqrt().to_u128().unwrap()
}

fn nearest(length: u128) -> f64 {
    length as f64 / ONE as f64
}

fn step_length(grid: &Grid, a: Cell, b: Cell, diagonal: u128) -> Option<u128> {
    let open = [a, b, [a[0], b[1]], [b[0], a[1]]].into_iter().all(|cell| grid.is_free(cell));
    match [a[0].abs_diff(b[0]), a[1].abs_diff(b[1])] {
        [0, 1] | [1, 0] if open => Some(ONE),
        [1, 1] if open => Some(diagonal),
        _ => None,
    }
}

fn dijkstra(grid: &Grid, start: Cell, diagonal: u128) -> Vec<Vec<Option<u128>>> {
    let mut lengths = vec![vec![None; grid.height()]; grid.width()];
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((length, [x, y]))) = queue.pop() {
        if grid.is_free([x, y]) && lengths[x][y].is_none() {
            lengths[x][y] = Some(length);
            for next in (0..9).map(|k| [(x + k % 3).wrapping_sub(1), (y + k / 3).wrapping_sub(1)]) {
                let step = step_length(grid, [x, y], next, diagonal);
                queue.extend(step.map(|step| Reverse((length + step, next))));
            }
        }
    }
    lengths
}

#[test]
fn random_grids_agree_with_a_plain_dijkstra() {
    let (mut rng, diagonal) = (fastrand::Rng::with_seed(1), root_two());
    for round in 0..1500 {
        let width = if round % 4 == 0 { rng.usize(61..68) } else { rng.usize(1..14) };
        let height = rng.usize(1..20);
        let blocked = [0.0, 0.03, 0.1, 0.2, 0.35][round % 5];
        let free: Vec<bool> = (0..width * height).map(|_| rng.f64() >= blocked).collect();
        let grid = Grid::new(width, height, &free).unwrap();
        let mut searcher = grid.searcher();
        let start = [rng.usize(..width), rng.usize(..height)];
        let lengths = dijkstra(&grid, start, diagonal);
        for index in 0..free.len() {
            let goal = [index % width, index / width];
            for &algorithm in &ALGORITHMS[..if rng.u8(..40) == 0 { 4 } else { 1 }] {
                let search =
                    searcher.search(start, goal, Options::new().algorithm(algorithm)).unwrap();
                let Some(least) = lengths[goal[0]][goal[1]] else {
                    assert_eq!(search.outcome, Outcome::Unreachable);
                    continue;
                };
                let path = search.path().unwrap();
                let steps = path
                    .nodes
                    .windows(2)
                    .map(|ends| step_length(&grid, ends[0], ends[1], diagonal));
                let length: u128 = steps.map(Option::unwrap).sum();
                assert_eq!((path.nodes[0], path.nodes.last()), (start, Some(&goal)));
                assert_eq!(path.cost, nearest(length));
                assert_eq!(path.is_shortest, algorithm != Algorithm::Greedy);
                assert!(length == least || !path.is_shortest, "round {round}, {goal:?}");
            }
        }
    }
}

#[test]
fn very_long_jumps_arrive() {
    for [width, height] in [[70_000, 3], [3, 70_000]] {
        let grid = Grid::new(width, height, &vec![true; width * height]).unwrap();
        let ends = [[0, 0], [width - 1, height - 1]];
        for [start, goal] in [ends, [ends[1], ends[0]]] {
            let search = grid.search(start, goal, Options::new()).unwrap();
            assert_eq!(search.path().unwrap().cost, nearest(69_997 * ONE + 2 * root_two()));
        }
    }
}

#[test]
fn limits_and_steps_are_exact() {
    let grid = Grid::new(9, 5, &(0..45).map(|k| k % 9 != 4 || k > 36).collect::<Vec<_>>()).unwrap();
    for options in ALGORITHMS.map(|algorithm| Options::new().algorithm(algorithm)) {
        let mut steps = Vec::new();
        let search = grid.searcher().search_observed([0, 0], [8, 0], options, &mut steps).unwrap();
        let pops = steps.iter().filter(|step| matches!(step, Step::Pop { .. })).count();
        assert_eq!(pops, search.expanded);
        let outcome = |options| grid.search([0, 0], [8, 0], options).unwrap().outcome;
        assert_eq!(outcome(options.max_expansions(pops)), search.outcome);
        assert_eq!(outcome(options.max_expansions(pops - 1)), Outcome::GaveUp);
        assert_eq!(outcome(options.max_cost(search.path().unwrap().cost)), search.outcome);
        let least = nearest(4 * ONE + 6 * root_two());
        assert_eq!(outcome(options.max_cost(least.next_down())), Outcome::GaveUp);
    }
}

#[test]
fn bad_input_is_an_error() {
    let grid = Grid::new(2, 1, &[true; 2]).unwrap();
    let search = |start, goal| grid.search(start, goal, Options::new());
    assert_eq!(search([2, 0], [0, 0]), Err(Error::OutsideRegion { end: End::Start }));
    assert_eq!(search([0, 0], [0, usize::MAX]), Err(Error::OutsideRegion { end: End::Goal }));
    assert!(grid.search([0, 0], [1, 0], Options::new().max_cost(f64::NAN)).is_err());
    assert!(matches!(Grid::new(2, 2, &[true; 3]), Err(Error::InvalidArgument { .. })));
    assert!(matches!(Grid::new(usize::MAX, 0, &[]), Err(Error::TooLarge { .. })));
    assert!(Grid::new(0, 0, &[]).unwrap().search([0, 0], [0, 0], Options::new()).is_err());
}

#[test]
fn a_batch_equals_single_searches() {
    let mut rng = fastrand::Rng::with_seed(2);
    let grid = Grid::new(30, 30, &[(); 900].map(|()| rng.u8(..4) > 0)).unwrap();
    let queries = [(); 101].map(|()| [(); 2].map(|()| [rng.usize(..31), rng.usize(..31)]));
    let singly = queries.map(|[start, goal]| grid.search(start, goal, Options::new()));
    for threads in 1..4 {
        assert_eq!(
            planum::with_threads(threads, || grid.search_all(&queries, Options::new())),
            singly
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_lengths_match_the_published_ones() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/paths/grid");
    let files = fs::read_dir(folder).unwrap();
    let mut count = 0;
    for file in files
        .map(|file| file.unwrap().path())
        .filter(|file| file.extension() == Some("scen".as_ref()))
    {
        let map = fs::read_to_string(file.with_extension("")).unwrap();
        let rows: Vec<&str> = map.lines().skip(4).collect();
        let free: Vec<bool> = rows.concat().chars().map(|cell| ".GS".contains(cell)).collect();
        let grid = Grid::new(rows[0].len(), rows.len(), &free).unwrap();
        let mut searcher = grid.searcher();
        for line in
            fs::read_to_string(&file).unwrap().lines().skip(1).filter(|line| !line.is_empty())
        {
            let v: Vec<f64> = line.split_whitespace().skip(4).map(|v| v.parse().unwrap()).collect();
            let [start, goal] = [0, 2].map(|k| [v[k] as usize, v[k + 1] as usize]);
            let cost = searcher.search(start, goal, Options::new()).unwrap().path().unwrap().cost;
            // Some files give six significant digits.
            assert!((cost - v[4]).abs() <= 1e-5 * v[4], "{line}: {cost}");
            count += 1;
        }
    }
    assert_eq!(count, 16_037);
}

const MOVES: [Moves; 4] = [Moves::Four, Moves::Eight, Moves::CutCorners, Moves::SqueezeCorners];

/// By the words of the contract.
fn step_cost(costs: &[f64], width: usize, moves: Moves, [from, to]: [usize; 2]) -> f64 {
    let ([x, y], [u, v]) = ([from % width, from / width], [to % width, to / width]);
    let blocked =
        [y * width + u, v * width + x].iter().filter(|&&at| costs[at].is_infinite()).count();
    let length = match ([x.abs_diff(u), y.abs_diff(v)], moves, blocked) {
        ([0, 1] | [1, 0], ..) => 1.0,
        ([1, 1], Moves::Eight, 0)
        | ([1, 1], Moves::CutCorners, ..2)
        | ([1, 1], Moves::SqueezeCorners, _) => 2_f64.sqrt(),
        _ => return f64::INFINITY,
    };
    (costs[from] + costs[to]) / 2.0 * length
}

#[test]
fn costs_of_cells_and_each_kind_of_move_match_a_plain_relaxation() {
    let mut rng = fastrand::Rng::with_seed(7);
    for round in 0..600 {
        let (width, height, moves) = (rng.usize(1..7), rng.usize(1..7), MOVES[round % 4]);
        let ground: &[f64] = [&[1.0][..], &[0.0, 1.0, 7.5], &[2.0, 3.0, 30.0]][round / 4 % 3];
        let mut draw =
            |_| if rng.u8(..4) == 0 { f64::INFINITY } else { ground[rng.usize(..ground.len())] };
        let costs: Vec<_> = (0..width * height).map(&mut draw).collect();
        let (grid, start) =
            (Grid::with_costs(width, height, &costs, moves).unwrap(), rng.usize(..costs.len()));
        let mut want = vec![f64::INFINITY; costs.len()];
        want[start] = if costs[start].is_finite() { 0.0 } else { f64::INFINITY };
        for k in 0..costs.len().pow(3) {
            let [from, to] = [k % costs.len(), k / costs.len() % costs.len()];
            want[to] = want[to].min(want[from] + step_cost(&costs, width, moves, [from, to]));
        }
        let (cell, is_near) = (
            |at: usize| [at % width, at / width],
            |a: f64, b: f64| a == b || (a - b).abs() < 1e-11,
        );
        let all = grid.costs_from(cell(start), f64::INFINITY).unwrap();
        let limited = grid.costs_from(cell(start), 3.0).unwrap();
        for (goal, &want) in want.iter().enumerate() {
            assert!(is_near(all[goal], want), "round {round}");
            assert_eq!(limited[goal], if all[goal] <= 3.0 { all[goal] } else { f64::INFINITY });
            assert_eq!(
                grid.cost_matrix(&[cell(start); 2], &[cell(goal); 2], 1e9),
                Ok(vec![all[goal]; 4])
            );
            for algorithm in ALGORITHMS {
                let search = grid
                    .search(cell(start), cell(goal), Options::new().algorithm(algorithm))
                    .unwrap();
                assert_eq!(search.path().is_some(), want.is_finite(), "round {round}");
                let Some(path) = search.path() else { continue };
                let step = |pair: &[Cell]| [pair[0], pair[1]].map(|[x, y]| y * width + x);
                let walked =
                    path.nodes.windows(2).map(|pair| step_cost(&costs, width, moves, step(pair)));
                assert!(
                    is_near(walked.sum(), path.cost)
                        && (!path.is_shortest || is_near(path.cost, want))
                );
            }
        }
    }
}

#[test]
fn bad_costs_and_ends_are_errors() {
    for cost in [-1.0, f64::NAN, f64::NEG_INFINITY, f64::MAX] {
        assert!(matches!(
            Grid::with_costs(1, 1, &[cost], Moves::Four),
            Err(Error::InvalidArgument { .. })
        ));
    }
    assert!(Grid::with_costs(2, 2, &[2.0; 3], Moves::Four).is_err());
    let grid = Grid::with_costs(3, 1, &[1e308; 3], Moves::Eight).unwrap();
    assert_eq!(
        grid.search([0, 0], [2, 0], Options::new()).unwrap().path().unwrap().cost,
        f64::INFINITY
    );
    assert_eq!(
        grid.cost_matrix(&[[0, 0]], &[[3, 0]], 1.0),
        Err(Error::OutsideRegion { end: End::Goal })
    );
    assert!(grid.costs_from([0, 0], -1.0).is_err() && grid.costs_from([0, 0], f64::NAN).is_err());
    assert_eq!(grid.cost_matrix(&[[0, 0]], &[], 1.0), Ok(Vec::new()));
}
