//! `planum triangulate`, `voronoi`, `connect --tree` and `hull --concave`.

mod support;

use serde_json::{Value, json};
use support::Folder;

const TOWNS: &str = "name,x,y\nAsh,0,0\nBay,4,0\nCove,5,3\nDale,0,3\nAgain,4,0\n";
const FRAME: &str = "8 2 1 1 # a frame\n1 0 0 .5 7\n2 3 0 .5 7\n3 3 3 .5 7\n4 0 3 .5 7\n5 1 1 1 0\n6 2 1 1 0\n7 2 2 1 0\n8 1 2 1 0\n";
const SIDES: &str = "8 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n\n5 5 6\n6 6 7\n7 7 8\n8 8 5\n1\n1 1.5 1.5\n";

fn notes(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.run(line).stderr).unwrap()
}

fn len(list: &Value) -> usize {
    list.as_array().unwrap().len()
}

#[test]
fn triangles_come_with_their_neighbours_and_edges_in_every_output() {
    let folder = Folder::with(&[("p.csv", TOWNS), ("line.csv", "0,0\n2,2\n1,1\n")]);
    let mesh = folder.json("triangulate p.csv -o m.obj --plot m.svg");
    assert_eq!((len(&mesh["points"]), len(&mesh["triangles"]), len(&mesh["edges"])), (5, 2, 5));
    assert!(mesh["edges"].as_array().unwrap().contains(&json!([1, 3])));
    assert_eq!(
        mesh["neighbours"][0].as_array().unwrap().iter().filter(|other| other.is_null()).count(),
        2
    );
    let obj = folder.read("m.obj");
    let face = format!(
        "f {}",
        [0, 1, 2].map(|k| (mesh["triangles"][0][k].as_u64().unwrap() + 1).to_string()).join(" ")
    );
    assert!(obj.starts_with("v 0 0 0\nv 4 0 0\n") && obj.lines().nth(5) == Some(&face), "{obj}");
    assert!(
        folder
            .text("triangulate p.csv -o m.csv")
            .starts_with("2 Delaunay triangles on 4 distinct points")
    );
    assert!(folder.read("m.csv").starts_with("wkt,vertex_a,vertex_b,vertex_c\n\"POLYGON"));
    let flat = folder.json("triangulate line.csv");
    assert_eq!((len(&flat["triangles"]), len(&flat["edges"])), (0, 2));
    assert!(folder.error("hull p.csv -o h.obj", 2).contains("must end in"));
}

#[test]
fn polygons_are_filled_and_lines_are_edges() {
    let folder = Folder::with(&[
        (
            "plots.csv",
            "owner,wkt\nAnn,\"POLYGON ((0 0, 4 0, 1 1, 0 4, 0 0))\"\nBo,\"POLYGON ((5 0, 7 2, 7 0, 5 2, 5 0))\"\n",
        ),
        ("lines.wkt", "LINESTRING (0 0, 3 1)\nLINESTRING (0 1, 1 0)\nLINESTRING (0 0, 3 1)"),
    ]);
    let mesh = folder.json("triangulate plots.csv -o m.geojson");
    assert_eq!(
        (&mesh["added"], &mesh["points"][10], len(&mesh["triangles"])),
        (&json!(1), &json!([6.0, 1.0]), 4)
    );
    assert_eq!(folder.read("m.geojson").matches("\"owner\":\"Bo\"").count(), 2);
    assert_eq!(folder.json("triangulate plots.csv --points")["added"], 0);
    let crossed = folder.json("triangulate lines.wkt");
    assert_eq!((&crossed["points"][6], len(&crossed["triangles"])), (&json!([0.75, 0.25]), 4));
    assert_eq!(folder.json("triangulate lines.wkt --decimal")["points"][6], json!([0.75, 0.25]));
}

#[test]
fn a_mesh_says_what_it_left_bad_and_why() {
    let folder = Folder::with(&[("wedge.wkt", "POLYGON ((0 0, 100 0, 90 7, 0 0))")]);
    assert!(len(&folder.json("triangulate wedge.wkt --min-angle 25 --max-area 5")["bad"]) > 0);
    assert!(notes(&folder, "triangulate wedge.wkt --min-angle 25").contains("sharp corner"));
    assert!(
        notes(&folder, "triangulate wedge.wkt --max-area 0.1 --max-added 9").contains("budget")
    );
    assert!(folder.error("triangulate wedge.wkt --min-angle 31", 2).contains("from 0 to 30"));
    assert!(folder.error("triangulate wedge.wkt --max-area -1", 2).contains("positive"));
}

#[test]
fn triangles_files_are_read_with_their_holes() {
    let folder = Folder::with(&[
        ("whole.poly", &format!("{FRAME}{SIDES}")),
        ("two.node", FRAME),
        ("two.poly", &format!("0 2 0 0\n{SIDES}")),
        ("alone.poly", &format!("0 2 0 0\n{SIDES}")),
        ("short.node", "3 2 0 0\n0 1 1\n1 2 2\n"),
        ("gap.node", "2 2 0 0\n1 1 1\n3 2 2\n"),
        ("stray.poly", &format!("{FRAME}1 0\n1 8 9\n")),
        ("table.node", "0 0\n4 0\n0 3\n"),
    ]);
    for (file, triangles) in
        [("whole.poly", 8), ("two.poly", 8), ("two.node", 10), ("whole.poly --points", 10)]
    {
        let mesh = folder.json(&format!("triangulate {file}"));
        assert_eq!((len(&mesh["points"]), len(&mesh["triangles"])), (8, triangles), "{file}");
    }
    assert_eq!(folder.json("hull whole.poly")["count"], 8);
    assert_eq!(folder.json("intersect whole.poly")["count"], 8);
    assert_eq!(
        folder.json("voronoi two.node")["features"][0]["properties"],
        json!({"id": 1, "attribute1": 0.5, "marker": 7})
    );
    assert_eq!(folder.json("hull table.node")["area"], 6.0);
    for (file, cause) in [
        ("alone.poly", "not beside it"),
        ("short.node", "ends after 2"),
        ("gap.node", "line 3"),
        ("stray.poly", "no vertex 9"),
    ] {
        assert!(folder.error(&format!("triangulate {file}"), 1).contains(cause), "{file}");
    }
}

#[test]
fn cells_keep_the_order_and_attributes_of_their_rows() {
    let folder = Folder::with(&[
        ("p.csv", "name,x,y\nAsh,1,1\nGap,,\nBay,3,1\nAgain,1,1\n"),
        ("land.wkt", "POLYGON ((0 0, 4 0, 0 4, 0 0), (0.5 0.5, 1 0.5, 1 1, 0.5 0.5))"),
    ]);
    let field = |line: &str, name: &str| {
        Value::from_iter(
            folder.json(line)["features"].as_array().unwrap().iter().map(|cell| cell[name].clone()),
        )
    };
    assert_eq!(
        field("voronoi p.csv --bounds -1,0,4,2 -o c.csv --plot c.svg", "area"),
        json!([6.0, null, 4.0, null])
    );
    assert!(
        folder
            .read("c.csv")
            .contains("\"POLYGON ((2.0 0.0, 4.0 0.0, 4.0 2.0, 2.0 2.0, 2.0 0.0))\",Bay,3,1,4.0"),
        "{}",
        folder.read("c.csv")
    );
    assert_eq!(field("voronoi p.csv --within land.wkt", "area"), json!([5.875, null, 2.0, null]));
    assert_eq!(
        field("voronoi p.csv --within land.wkt --decimal", "area"),
        json!([5.875, null, 2.0, null])
    );
    assert_eq!(field("voronoi p.csv", "properties")[2]["name"], "Bay");
    assert!(folder.error("voronoi p.csv --bounds 0,0,0,1", 2).contains("a width and a height"));
    assert!(folder.error("voronoi p.csv --within p.csv", 1).contains("no polygons"));
}

#[test]
fn the_tree_and_the_concave_hull_name_their_rows() {
    let folder = Folder::with(&[
        ("p.csv", &TOWNS.replace("Cove", "Gap,,\nCove")),
        ("arrow.csv", "0,0\n4,3\n8,0\n4,6\n"),
    ]);
    let tree = folder.json("connect p.csv --tree -o t.csv --plot t.svg");
    assert_eq!(
        (&tree["edges"], &tree["length"]),
        (&json!([[1, 5], [0, 4], [1, 3], [0, 1]]), &json!(7.0 + 10_f64.sqrt()))
    );
    assert!(
        folder.read("t.csv").contains("\"LINESTRING (0 0, 0 3)\",0,Ash,4,Dale,3"),
        "{}",
        folder.read("t.csv")
    );
    let hull = folder.json("hull arrow.csv --concave 0.9 --plot h.svg");
    assert_eq!((&hull["indices"], &hull["area"]), (&json!([0, 1, 2, 3]), &json!(12.0)));
    assert!(folder.error("hull arrow.csv --concave 2", 2).contains("from 0 to 1"));
}

#[test]
fn on_the_earth_they_work_over_the_antimeridian() {
    let folder = Folder::with(&[("p.csv", "lon,lat\n179.9,0\n-179.9,0\n-179.9,0.1\n179.9,0.1\n")]);
    assert!(
        (folder.json("connect p.csv --tree --earth")["length"].as_f64().unwrap() - 44_378.7).abs()
            < 1.0
    );
    let mesh = folder.json("triangulate p.csv --earth --max-area 1e7");
    assert!(
        (25..80).contains(&len(&mesh["triangles"])) && mesh["points"][0] == json!([179.9, 0.0])
    );
    assert!(
        mesh["points"]
            .as_array()
            .unwrap()
            .iter()
            .all(|place| place[0].as_f64().unwrap().abs() > 179.89)
    );
    let cells = folder.json("voronoi p.csv --earth --bounds 179.9,0,-179.9,0.1");
    assert!(
        (cells["features"][0]["area"].as_f64().unwrap() / 6.1545e7 - 1.0).abs() < 1e-3,
        "{}",
        cells["features"][0]["area"]
    );
}
