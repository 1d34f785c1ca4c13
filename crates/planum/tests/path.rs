//! Searches of graphs, against Bellman and Ford's relaxation.

use fastrand::Rng;
use planum::path::{self, Algorithm, Graph, Options, Outcome, Step, Surface};
use planum::{Error, with_threads};

#[test]
fn an_inconsistent_estimate_reopens_a_node() {
    let arcs = |node: &char| match node {
        's' => vec![('a', 3.0), ('b', 5.0)],
        'a' => vec![('b', 1.0)],
        'b' => vec![('t', 4.0)],
        _ => vec![],
    };
    let estimate =
        |node: &char| [('a', 4.0), ('b', 1.0)].iter().find(|h| h.0 == *node).map_or(0.0, |h| h.1);
    let mut popped = String::new();
    let mut note = |step| {
        if let Step::Pop { node, .. } = step {
            popped.push(node);
        }
    };
    let search =
        path::search_observed('s', 't', arcs, estimate, Options::new(), &mut note).unwrap();
    assert_eq!((&popped[..], search.expanded, search.path().unwrap().cost), ("sbabt", 5, 8.0));
    let greedy = path::greedy('s', 't', arcs, estimate).unwrap();
    assert_eq!(greedy.path().map(|path| (path.cost, path.is_shortest)), Some((9.0, false)));
    assert_eq!(path::dijkstra('t', 's', arcs).unwrap().outcome, Outcome::Unreachable);
}

#[test]
fn every_search_finds_the_least_cost_for_any_weights_and_places() {
    let mut rng = Rng::with_seed(1);
    for round in 0..600 {
        let (nodes, unit) = (rng.usize(1..40), 2f64.powi([0, -1060, 1000, -30][round % 4]));
        let spread = [1.0, 1e308, 5e-324, 20.0][round / 4 % 4];
        let places: Vec<_> =
            (0..nodes).map(|_| [0; 2].map(|_| f64::from(rng.i8(-1..=1)) * spread)).collect();
        let mut draw = |_| {
            (
                rng.usize(..nodes),
                rng.usize(..nodes),
                f64::from(rng.u8(u8::from(round % 3 > 0)..9)) * unit,
            )
        };
        let arcs: Vec<_> = (0..nodes * (1 + round % 5)).map(&mut draw).collect();
        let zones = round % 3 % nodes;
        let surface = if round % 7 == 0 { Surface::Earth } else { Surface::Plane };
        let graph = Graph::new(nodes, &arcs).unwrap().with_places(&places, surface).unwrap();
        let graph = graph.with_ends_only(0..zones).unwrap().with_landmarks();

        let start = rng.usize(..nodes);
        let allowed: Vec<_> = arcs.iter().filter(|arc| arc.0 >= zones || arc.0 == start).collect();
        let mut want = vec![f64::INFINITY; nodes];
        want[start] = 0.0;
        for &&(from, to, weight) in allowed.iter().cycle().take(nodes * allowed.len()) {
            want[to] = want[to].min(want[from] + weight);
        }
        let mut searcher = graph.searcher();
        for (goal, &want) in want.iter().enumerate() {
            for algorithm in
                [Algorithm::Auto, Algorithm::AStar, Algorithm::Dijkstra, Algorithm::Greedy]
            {
                let search =
                    searcher.search(start, goal, Options::new().algorithm(algorithm)).unwrap();
                assert_eq!(
                    search.outcome == Outcome::Unreachable,
                    want.is_infinite(),
                    "{round} {algorithm:?}"
                );
                let Some(path) = search.path() else { continue };
                let weight = |hop: &[usize]| {
                    allowed
                        .iter()
                        .filter(|arc| [arc.0, arc.1] == hop)
                        .map(|arc| arc.2)
                        .reduce(f64::min)
                        .unwrap()
                };
                assert_eq!(path.nodes.windows(2).map(weight).sum::<f64>(), path.cost);
                assert_eq!([path.nodes[0], path.nodes[path.nodes.len() - 1]], [start, goal]);
                assert!(path.cost == want || !path.is_shortest, "{round} {algorithm:?}");
            }
            let limited =
                searcher.search(start, goal, Options::new().max_cost(5.0 * unit)).unwrap();
            assert_eq!(limited.path().is_some(), want <= 5.0 * unit);
            assert!(limited.outcome != Outcome::Unreachable || want.is_infinite());
        }
    }
}

/// Whole weights times a power of two add without rounding, so the least sum is known exactly.
#[test]
fn costs_past_the_range_of_floats_keep_their_order() {
    let mut rng = Rng::with_seed(3);
    let mut overflowed = 0;
    for round in 0..400 {
        let nodes = rng.usize(2..25);
        // The arcs among the first few nodes may be subnormal, and then all others are not.
        let few = [0, 6][round % 2];
        let mut draw = |_| {
            let (from, to, weight) = (rng.usize(..nodes), rng.usize(..nodes), rng.u8(1..16));
            (from, to, if from.max(to) < few { [0, weight] } else { [weight, 0] }.map(u32::from))
        };
        let whole: Vec<_> = (0..3 * nodes).map(&mut draw).collect();
        let value =
            |[huge, tiny]: [u32; 2]| f64::from(huge) * 2f64.powi(1020) + f64::from(tiny) * 5e-324;
        let arcs: Vec<_> =
            whole.iter().map(|&(from, to, weight)| (from, to, value(weight))).collect();
        let places: Vec<_> = (0..nodes).map(|_| [rng.i32(0..9), rng.i32(0..9)]).collect();
        let graph = Graph::new(nodes, &arcs).unwrap().with_places(&places, Surface::Plane);
        let graph = graph.unwrap().with_landmarks();

        let add =
            |a: [u32; 2], b: [u32; 2]| [a[0] + b[0], if a[0] + b[0] > 0 { 0 } else { a[1] + b[1] }];
        let mut want = vec![None; nodes];
        want[0] = Some([0, 0]);
        for &(from, to, weight) in whole.iter().cycle().take(nodes * whole.len()) {
            want[to] = want[from].map(|cost| add(cost, weight)).into_iter().chain(want[to]).min();
        }
        let weight = |hop: &[usize]| {
            whole.iter().filter(|arc| [arc.0, arc.1] == hop).map(|arc| arc.2).min().unwrap()
        };
        let listed =
            |&node: &usize| arcs.iter().filter(move |arc| arc.0 == node).map(|arc| (arc.1, arc.2));
        for (goal, &want) in want.iter().enumerate() {
            let flat = [Algorithm::Auto, Algorithm::AStar, Algorithm::Dijkstra]
                .map(|algorithm| graph.search(0, goal, Options::new().algorithm(algorithm)));
            let estimate = |&node: &usize| if node == goal { 0.0 } else { 5e-324 };
            let generic = [path::dijkstra(0, goal, listed), path::astar(0, goal, listed, estimate)];
            for search in flat.into_iter().chain(generic).map(Result::unwrap) {
                let sum =
                    search.path().map(|path| path.nodes.windows(2).map(weight).fold([0, 0], add));
                assert_eq!(
                    (sum, search.path().map(|path| path.cost)),
                    (want, want.map(value)),
                    "{round}"
                );
            }
            let greedy = graph.search(0, goal, Options::new().algorithm(Algorithm::Greedy));
            assert_eq!(greedy.unwrap().path().is_some(), want.is_some());
            let limited = graph.search(0, goal, Options::new().max_cost(f64::MAX)).unwrap();
            assert_eq!(limited.path().is_some(), want.is_some_and(|want| value(want).is_finite()));
            overflowed += usize::from(want.map(value) == Some(f64::INFINITY));
        }
    }
    assert!(overflowed > 500, "{overflowed}");

    let graph = Graph::new(4, &[(0, 1, 1.7e308), (1, 3, 1.7e308), (0, 2, 1.75e308), (2, 3, 1e307)]);
    let search = graph.unwrap().search(0, 3, Options::new()).unwrap();
    assert_eq!(
        search.path().map(|path| (&path.nodes[..], path.cost)),
        Some((&[0, 2, 3][..], f64::INFINITY))
    );
}

#[test]
fn the_straight_line_is_not_too_high_for_subnormal_weights() {
    let (arcs, places) = ([(0, 1, 5e-324)], [[0.0, 0.0], [150.0, 0.0]]);
    let graph = Graph::new(2, &arcs).unwrap().with_places(&places, Surface::Earth).unwrap();
    let mut steps = Vec::new();
    graph.searcher().search_observed(0, 1, Options::new(), &mut steps).unwrap();
    assert!(matches!(steps[0], Step::Push { priority, .. } if priority <= 5e-324), "{steps:?}");
}

#[test]
fn estimates_save_work_and_threads_change_nothing() {
    let mut rng = Rng::with_seed(2);
    let places: Vec<_> = (0..1_600).map(|k| [k % 40, k / 40]).collect();
    let links = (0..1_560).flat_map(|k| [(k, k + 40), (k, k + usize::from(k % 40 < 39))]);
    let edges: Vec<_> = links.map(|(a, b)| (a, b, 1.0 + rng.f64())).collect();
    let graph = Graph::two_way(1_600, &edges)
        .unwrap()
        .with_places(&places, Surface::Plane)
        .unwrap()
        .with_landmarks();
    let queries: Vec<_> = (0..60).map(|_| [rng.usize(..1_600), rng.usize(..1_600)]).collect();
    let [alt, astar, dijkstra] =
        [Algorithm::Auto, Algorithm::AStar, Algorithm::Dijkstra].map(|algorithm| {
            let options = Options::new().algorithm(algorithm);
            let all = with_threads(3, || graph.search_all(&queries, options));
            assert!(queries.iter().map(|&[a, b]| graph.search(a, b, options)).eq(all.clone()));
            all.into_iter().map(|search| search.unwrap().expanded).sum::<usize>()
        });
    assert!(3 * alt < astar && 3 * astar < 2 * dijkstra, "{alt} {astar} {dijkstra}");
}

#[test]
fn bad_weights_and_nodes_are_named() {
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        let message = Graph::new(9, &[(0, 1, 1.0), (7, 8, weight)]).unwrap_err().to_string();
        assert!(message.contains(&format!("from 7 to 8 has the weight {weight:?}")), "{message}");
        let message =
            path::dijkstra("inn", "mill", |_| [("ford", weight)]).unwrap_err().to_string();
        assert!(message.contains("\"inn\" to \"ford\""), "{message}");
    }
    assert_eq!(Graph::new(2, &[(0, 5, 1.0)]).unwrap_err(), Error::UnknownNode { node: 5 });
    assert_eq!(
        Graph::new(0, &[]).unwrap().with_landmarks().search(0, 0, Options::new()),
        Err(Error::UnknownNode { node: 0 })
    );
    assert!(matches!(
        path::astar(0, 1, |_| [(1, 1.0)], |_| f64::NAN),
        Err(Error::InvalidArgument { .. })
    ));
}

#[test]
fn lines_join_at_shared_vertices_only() {
    let lines = [
        vec![[0.0, 0.0], [2.0, 2.0], [4.0, 2.0]],
        vec![[0.0, 2.0], [2.0, 0.0]],
        vec![[4.0, 2.0], [-0.0, 0.0]],
    ];
    let network = path::join_lines(&lines, Surface::Plane).unwrap();
    assert!(network.edges.iter().map(|edge| (edge.0, edge.1)).eq([(0, 1), (1, 2), (3, 4), (2, 0)]));
    assert_eq!(Surface::Plane.nearest(&network.places, [1.0, 1.0]), Ok(Some(0)));
    assert_eq!(Surface::Earth.nearest(&[[170.0, 0.0], [-179.0, 0.0]], [179.0, 0.0]), Ok(Some(1)));
}

#[test]
fn a_matrix_has_the_cost_of_each_single_search() {
    let mut rng = Rng::with_seed(9);
    for round in 0..300 {
        let nodes = rng.usize(1..20);
        let arcs: Vec<_> =
            (0..2 * nodes).map(|_| (rng.usize(..nodes), rng.usize(..nodes), rng.f64())).collect();
        let graph = Graph::new(nodes, &arcs).unwrap().with_ends_only(0..round % 4 % nodes).unwrap();
        let [starts, goals] =
            [0; 2].map(|_| Vec::from_iter((0..rng.usize(..6)).map(|_| rng.usize(..nodes))));
        let limit = [f64::INFINITY, 1.0][round % 2];
        let cost = |start: usize, goal: usize| {
            let search = graph.search(start, goal, Options::new().max_cost(limit)).unwrap();
            search.path().map_or(f64::INFINITY, |path| path.cost)
        };
        let want: Vec<_> = starts
            .iter()
            .flat_map(|&start| goals.iter().map(move |&goal| cost(start, goal)))
            .collect();
        assert_eq!(
            with_threads(1 + round % 3, || graph.cost_matrix(&starts, &goals, limit)),
            Ok(want)
        );
        assert_eq!(graph.costs_from(0, limit), Ok((0..nodes).map(|goal| cost(0, goal)).collect()));
        assert_eq!(graph.costs_from(nodes, limit), Err(Error::UnknownNode { node: nodes }));
    }
}
