//! An input for each algorithm, and the command that answers the same question.

use serde_json::Value;

use crate::support::Folder;

pub fn folder() -> Folder {
    Folder::with(&[
        (
            "p.csv",
            "name,x,y\nAsh,0,0\nGap,,\nBay,9,1\nCove,4,3\nDale,10,8\nElm,5,4\nFen,1,7\nGlen,5,9\n",
        ),
        ("two.csv", "0,0,4,4\n2,2,5,0\n"),
        ("s.csv", "name,x1,y1,x2,y2\nu,0,0,9,5\nv,1,3,3,3\nw,2,6,8,1\nz,0,8,9,8\n"),
        ("wires.csv", "0,1,5,1\n0,3,3,3\n1,0,1,4\n4,0,4,4\n"),
        ("m.csv", "0,0,0,2,0,0,0,0\n3,1,4,1,-2,0,-2,0\n"),
        ("ring.wkt", "POLYGON ((1 1, 1 6, 4 3, 8 7, 8 1, 1 1))"),
        ("both.wkt", "POLYGON ((0 0, 4 0, 0 4))\nPOLYGON ((1 1, 5 1, 1 5))"),
        ("way.wkt", "MULTILINESTRING ((0.5 0.5, 4.5 1.5, 8.5 0.5, 9.5 9.5))"),
        ("q.csv", "2,3\n"),
        ("g.map", "type octile\nheight 4\nwidth 5\nmap\n.....\n..@..\n..@..\n..@..\n"),
        ("e.csv", "from,to,weight\na,b,4\na,c,1\nc,b,2\nb,d,5\nc,d,9\n"),
        ("n.csv", "id,x,y\na,0,0\nb,2,1\nc,1,0\nd,5,1\n"),
    ])
}

/// The arguments of `explain`, the other command, and a field in the answer of each.
#[rustfmt::skip]
pub const CASES: [[&str; 4]; 23] = [
    ["two-segments two.csv", "intersect two.csv", "kind", "/pairs/0/kind"],
    ["point-in-polygon ring.wkt --point 2,3", "locate ring.wkt q.csv", "location", "/locations/0"],
    ["shoelace ring.wkt", "measure ring.wkt", "area", "/polygons/0/area"],
    ["simple-polygon p.csv", "connect p.csv", "sources", "/sources"],
    ["overlay both.wkt --op union", "dissolve both.wkt", "area", "/features/0/area"],
    ["simplify way.wkt --tolerance 2", "simplify way.wkt --tolerance 2", "chains", "/features/0/geometry/coordinates"],
    ["brute-hull p.csv", "hull p.csv", "sources", "/sources"],
    ["jarvis p.csv", "hull p.csv", "sources", "/sources"],
    ["graham p.csv", "hull p.csv", "sources", "/sources"],
    ["andrew p.csv", "hull p.csv", "sources", "/sources"],
    ["quick-elimination p.csv", "hull p.csv", "sources", "/sources"],
    ["calipers p.csv", "farthest p.csv", "sources", "/sources"],
    ["closest-divide p.csv", "closest p.csv", "sources", "/sources"],
    ["closest-sweep p.csv", "closest p.csv", "sources", "/sources"],
    ["active-list s.csv", "intersect s.csv --any", "sources", "/pairs/0/sources"],
    ["sweep s.csv", "intersect s.csv --any", "sources", "/pairs/0/sources"],
    ["orthogonal wires.csv", "intersect wires.csv --count", "count", "/count"],
    ["moving-segments m.csv", "collide m.csv", "time", "/time"],
    ["dijkstra e.csv --from a --to d", "path e.csv --from a --to d", "path", "/path"],
    ["dijkstra g.map --from 0,3 --to 4,3", "path g.map --from 0,3 --to 4,3 --algorithm dijkstra", "path", "/path"],
    ["astar e.csv --nodes n.csv", "path e.csv --nodes n.csv --from a --to d", "path", "/path"],
    ["astar g.map --from 0,3 --to 4,3", "path g.map --from 0,3 --to 4,3 --algorithm astar", "path", "/path"],
    ["greedy g.map --from 0,3 --to 4,3", "path g.map --from 0,3 --to 4,3 --algorithm greedy", "path", "/path"],
];

#[track_caller]
pub fn answer_of(folder: &Folder, command: &str, field: &str) -> Value {
    let answer = folder.json(command);
    answer.pointer(field).unwrap_or_else(|| panic!("{command}: no {field} in {answer}")).clone()
}
