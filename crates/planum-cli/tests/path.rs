//! `path`, tried as a user would, and the published roads and grids.

mod support;

use serde_json::{Value, json};
use support::{Folder, outside_data};

const EDGES: &str = "from,to,km\ns,a,3\ns,b,5\na,b,1\nb,t,4\n";
const NODES: &str = "name,id,x,y\nStart,s,0,0\nA,a,0,3\nB,b,1,3\nT,t,1,7\nLonely,z,9,9\n";

#[test]
fn edge_lists_are_read_as_people_save_them() {
    for edges in [
        EDGES,
        "s a 3\ns b 5\n# a comment\na b 1\nb t 4\n",
        "Roads\r\n\r\nid;Target;Source;lanes;Length (km)\r\n1;a;s;2;3,0\r\n2;b;s;2;5\r\n3;b;a;1;1\r\n4;t;b;2;4\r\n",
        "one\tother\tminutes\ns\ta\t3\ns\tb\t5\na\tb\t1\nb\tt\t4\n",
    ] {
        let folder = Folder::with(&[("edges.txt", edges), ("nodes.csv", NODES)]);
        for options in ["", "--one-way --nodes nodes.csv --algorithm astar", "--algorithm dijkstra"]
        {
            let found = folder.json(&format!("path edges.txt --from s --to t {options}"));
            assert_eq!(
                (&found["cost"], &found["path"]),
                (&json!(8.0), &json!(["s", "a", "b", "t"])),
                "{edges}"
            );
        }
        assert_eq!(folder.json("path edges.txt --from t --to s")["cost"], 8.0);
        assert_eq!(
            folder.json("path edges.txt --from t --to s --one-way")["outcome"],
            "unreachable"
        );
    }
}

#[test]
fn places_snap_and_limits_and_greedy_say_so() {
    let folder = Folder::with(&[
        ("edges.csv", EDGES),
        ("nodes.csv", NODES),
        ("trips.csv", "from,to\ns,t\ns,z\n"),
    ]);
    let line = "path edges.csv --nodes nodes.csv";
    let snapped = folder.run(&format!("{line} --from -0.5,-1 --to t -o out.csv --plot out.svg"));
    assert!(
        String::from_utf8(snapped.stderr)
            .unwrap()
            .contains("(-0.5, -1) snaps to the nearest node, s at (0, 0)")
    );
    assert_eq!(folder.read("out.csv"), "x,y,name\n0,0,s\n0,3,a\n1,3,b\n1,7,t\n");
    assert!(folder.read("out.svg").contains("explored"));
    let greedy = format!("{line} --from s --to t --algorithm greedy");
    assert_eq!(folder.json(&greedy)["cost"], 9.0);
    assert!(
        String::from_utf8(folder.run(&greedy).stderr).unwrap().contains("may not be the shortest")
    );
    for limit in ["--max-cost 7.9", "--max-expansions 2"] {
        assert_eq!(folder.json(&format!("{line} --from s --to t {limit}"))["outcome"], "gave-up");
    }
    let all = folder.json(&format!("{line} --queries trips.csv -o out.geojson"));
    assert_eq!(
        [&all["results"][0]["cost"], &all["results"][1]["cost"]],
        [&json!(8.0), &Value::Null]
    );
}

#[test]
fn bad_networks_get_the_line_and_the_cause() {
    for (text, parts) in [
        ("from,to,w\ns,t,1\nt,u,-2\n", ["line 3", "\"t\" to \"u\"", "negative"]),
        ("from,to,w\ns,t,NaN\n", ["line 2", "NaN", "finite"]),
        ("from,to,a,b\ns,t,1,2\n", ["a and b", "weight", "--weight"]),
        ("p sp 2 1\na 1 3 1\n", ["line 2", "no node 3", "2 nodes"]),
        ("p sp 99999999999 99999999999\na 1 2 1\n", ["line 1", "announces", "has 1"]),
        ("type octile\nheight 2\nwidth 2\nmap\n..\n.\n", ["line 6", "1 cell", "2 wide"]),
        (EDGES, ["no node", "\"nowhere\"", "X,Y"]),
    ] {
        let message =
            Folder::with(&[("net", text)]).error("path net --from s --to nowhere --two-way", 1);
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
    let folder = Folder::with(&[("edges.csv", EDGES), ("few.csv", "id,x,y\ns,0,0\n")]);
    assert!(
        folder.error("path edges.csv --nodes few.csv --from s --to t", 1).contains("node \"a\"")
    );
}

#[test]
fn dimacs_tntp_lines_and_grids() {
    let tntp = "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<END OF METADATA>\n~\tfrom\tto\tcapacity\tlength\ttime\t;\n\
                1 3 9 1 7 ;\n3 2 9 1 7 ;\n2 4 9 1 7 ;\n3 4 9 5 6;\n";
    let folder = Folder::with(&[
        ("a.gr", "c roads\np sp 4 2\na 1 2 7\na 2 3 1\n"),
        ("a.co", "c places\np aux sp co 3\nv 1 0 0\nv 2 5 0\nv 3 5 1\n"),
        ("net.tntp", tntp),
        ("lines.wkt", "LINESTRING (0 0, 1 0, 1 1)\nLINESTRING (1 1, 2 1)\n"),
        ("room.map", "type octile\nheight 2\nwidth 3\nmap\n.T.\n...\n"),
    ]);
    assert_eq!(
        folder.json("path a.gr --from 0,0 --to 3")["points"],
        json!([[0, 0], [5, 0], [5, 1]])
    );
    for (from, to) in [(3, 1), (1, 4)] {
        assert_eq!(folder.json(&format!("path a.gr --from {from} --to {to}"))["cost"], Value::Null);
    }
    assert_eq!(folder.json("path net.tntp --from 1 --to 4")["path"], json!(["1", "3", "4"]));
    assert_eq!(folder.json("path net.tntp --from 1 --to 4 --weight time")["cost"], 13.0);
    assert_eq!(folder.json("path lines.wkt --from 2,1 --to 0,0")["cost"], 3.0);
    assert_eq!(
        folder.json("path lines.wkt --from 0,0 --to 1,0 --great-circle")["cost"]
            .as_f64()
            .unwrap()
            .round(),
        111_195.0
    );
    let cells = json!([[0, 0], [0, 1], [1, 1], [2, 1], [2, 0]]);
    assert_eq!(folder.json("path room.map --from 0,0 --to 2,0 --plot out.svg")["path"], cells);
    assert!(folder.error("path room.map --from 0,0 --to 3,0", 1).contains("3 by 2"));
}

fn costs(folder: &Folder, line: &str) -> Vec<Option<f64>> {
    #[derive(serde::Deserialize)]
    struct Result {
        cost: Option<f64>,
    }
    let all: std::collections::HashMap<String, Vec<Result>> =
        serde_json::from_str(&folder.text(&format!("{line} --json"))).unwrap();
    all["results"].iter().map(|result| result.cost).collect()
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_on_real_roads_every_algorithm_equals_dijkstra() {
    let data = outside_data("paths/roads");
    let mut rng = fastrand::Rng::with_seed(1);
    for (file, nodes) in
        [("ChicagoRegional_net.tntp", 12_982), ("Goldcoast_network_2016_01.tntp", 4_807)]
    {
        let trips: String =
            (0..150).map(|_| format!("{},{}\n", rng.u32(1..=nodes), rng.u32(1..=nodes))).collect();
        let folder = Folder::with(&[("trips.csv", &trips)]);
        let line = |algorithm| {
            format!(
                "path {} --queries trips.csv --algorithm {algorithm}",
                data.join(file).display()
            )
        };
        let want = costs(&folder, &line("dijkstra"));
        assert!(want.iter().flatten().count() > 130);
        for algorithm in ["auto", "astar"] {
            for (got, want) in costs(&folder, &line(algorithm)).into_iter().zip(&want) {
                assert!(
                    got == *want || (got.unwrap() - want.unwrap()).abs() < 1e-11,
                    "{file} {algorithm}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_published_grid_lengths() {
    let data = outside_data("paths/grid");
    // The library's own test has all the maps; these have each kind of file.
    for name in ["arena", "Berlin_0_256"] {
        let map = data.join(format!("{name}.map")).display().to_string();
        let scenarios = std::fs::read_to_string(format!("{map}.scen")).unwrap();
        let got = costs(&Folder::with(&[]), &format!("path {map} --queries {map}.scen"));
        assert_eq!(got.len(), scenarios.lines().count() - 1);
        for (got, line) in got.into_iter().zip(scenarios.lines().skip(1)) {
            let want: f64 = line.split_whitespace().last().unwrap().parse().unwrap();
            assert!((got.unwrap() - want).abs() <= 1e-5 * want, "{line}");
        }
    }
}
