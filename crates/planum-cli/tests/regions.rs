//! `planum overlay`, `dissolve`, `repair`, `clip`, `buffer` and `route --radius`.

mod support;

use serde_json::{Value, json};
use support::Folder;

const PLOTS: &str = "name,owner,wkt\nA,Ann,\"POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))\"\nGap,Bo,\n\
                     B,Ann,\"POLYGON ((2 0, 4 0, 4 2, 2 2, 2 0))\"\nC,Bo,\"POLYGON ((6 0, 8 2, 8 0, 6 2, 6 0))\"\n";
const ZONES: &str = "name,wkt\nWest,\"POLYGON ((0 1, 3 1, 3 5, 0 5, 0 1))\"\nEast,\"POLYGON ((3 1, 5 1, 5 5, 3 5, 3 1))\"\n";

fn folder() -> Folder {
    Folder::with(&[("p.csv", PLOTS), ("z.csv", ZONES), ("road.wkt", "LINESTRING (-1 2, 9 2)")])
}

fn fields(folder: &Folder, line: &str, name: &str) -> Value {
    folder.json(line)["features"].as_array().unwrap().iter().map(|one| one[name].clone()).collect()
}

fn notes(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.run(line).stderr).unwrap()
}

#[test]
fn an_overlay_is_one_feature_or_nothing() {
    let folder = folder();
    for (op, area) in [("union", 26.0), ("intersection", 4.0), ("difference", 6.0), ("xor", 22.0)] {
        assert_eq!(
            fields(&folder, &format!("overlay p.csv z.csv --op {op} --plot o.svg"), "area"),
            json!([area])
        );
    }
    assert_eq!(fields(&folder, "overlay p.csv p.csv --op xor", "geometry"), json!([null]));
    assert_eq!(folder.text("overlay p.csv p.csv --op difference"), "p.csv less p.csv: nothing.\n");
    assert!(folder.error("overlay road.wkt z.csv --op union", 1).contains("no polygons"));
    assert!(folder.error("overlay p.csv z.csv --op union --grid 0", 2).contains("positive"));
}

#[test]
fn whole_numbers_past_floats_and_decimals_stay_exact() {
    let big = 1_i64 << 62;
    let bow_tie = format!("POLYGON (({0} 0, {1} 3, {1} 0, {0} 4, {0} 0))", big + 1, big + 11);
    let folder = Folder::with(&[
        ("big.wkt", &bow_tie),
        ("tenths.wkt", "POLYGON ((0.1 0.1, 0.3 0.3, 0.3 0.1, 0.1 0.3))"),
    ]);
    assert_eq!(
        fields(&folder, "repair big.wkt", "geometry")[0]["coordinates"][0][0][1],
        json!([big + 7, 2])
    );
    assert_eq!(
        fields(&folder, "repair tenths.wkt --decimal", "geometry")[0]["coordinates"][0][0][1],
        json!([0.2, 0.2])
    );
    assert_eq!(fields(&folder, "buffer tenths.wkt --decimal --distance 0", "area"), json!([0.02]));
}

#[test]
fn groups_are_dissolved_with_their_counts() {
    let folder = folder();
    let expected = json!([{ "owner": "Ann", "count": 2 }, { "owner": "Bo", "count": 2 }]);
    assert_eq!(fields(&folder, "dissolve p.csv --by owner -o d.csv", "properties"), expected);
    assert!(folder.read("d.csv").starts_with(
        "wkt,owner,count,area\n\"POLYGON ((0 0, 2 0, 4 0, 4 2, 2 2, 0 2, 0 0))\",Ann,2,8.0\n"
    ));
    assert_eq!(fields(&folder, "dissolve p.csv", "properties"), json!([{ "count": 4 }]));
    assert!(folder.error("dissolve p.csv --by nobody", 1).contains("it has name, owner"));
}

#[test]
fn hairs_are_counted_and_a_grid_removes_them() {
    let halves = "POLYGON ((0 0, 1 0, 1 0.9, 1 1, 0 1))\nPOLYGON ((1 0, 2 0, 2 1, 1 1, 1 0.9, 1.0000000000000002 0.3, 1 0.1))";
    let folder = Folder::with(&[("h.wkt", halves)]);
    assert!(notes(&folder, "dissolve h.wkt").contains(
        "1 hair-thin hole, as where borders differ in their last digits; rounding with --grid 1e-9"
    ));
    assert_eq!(folder.text("dissolve h.wkt --grid 1e-9"), "h.wkt, dissolved: 1 polygon, area 2.\n");
}

#[test]
fn repair_says_what_it_changed_and_measure_points_to_it() {
    let folder = folder();
    let repaired = folder.json("repair p.csv -o r.geojson --plot r.svg");
    assert_eq!(repaired["changed"].as_array().unwrap().len(), 1);
    assert_eq!(
        (&repaired["changed"][0]["source"]["name"], &repaired["changed"][0]["problem"]["where"]),
        (&json!("C"), &json!([7.0, 1.0]))
    );
    assert_eq!(fields(&folder, "repair p.csv", "area"), json!([4.0, null, 4.0, 2.0]));
    assert!(folder.text("repair p.csv").contains("a ring intersects itself at (7, 1)"));
    assert_eq!(
        folder.json("repair z.csv --grid 20")["changed"][1]["problem"]["what"],
        "it has no area on the grid"
    );
    assert!(notes(&folder, "measure p.csv").contains("planum repair"));
    assert!(!notes(&folder, "measure r.geojson").contains("planum repair"));
}

#[test]
fn a_clip_keeps_attributes_and_a_split_has_both() {
    let folder = folder();
    assert_eq!(
        fields(&folder, "clip p.csv z.csv -o c.csv --plot c.svg", "area"),
        json!([2.0, null, 2.0, 0.0])
    );
    assert_eq!(folder.read("c.csv").lines().count(), 3);
    assert_eq!(fields(&folder, "clip road.wkt z.csv --outside", "length"), json!([5.0]));
    assert_eq!(
        folder.json("clip p.csv z.csv --split -o s.csv")["pairs"],
        json!([[0, 0], [2, 0], [2, 1]])
    );
    let table = folder.read("s.csv");
    assert!(
        table.starts_with("wkt,name,owner,name_2,area,share\n")
            && table.ends_with(",B,Ann,East,1.0,0.25\n"),
        "{table}"
    );
    // The areas of the two halves of a bow tie cancel in a shoelace sum.
    assert_eq!(fields(&folder, "clip p.csv p.csv --split", "share"), json!([1.0, 1.0, 1.0]));
    assert!(folder.error("clip p.csv road.wkt", 1).contains("no polygons"));
}

#[test]
fn buffers_have_their_joins_caps_and_attributes() {
    let folder = folder();
    assert_eq!(
        fields(&folder, "buffer road.wkt --distance 1 --cap square --plot b.svg", "area"),
        json!([24.0])
    );
    assert_eq!(
        fields(&folder, "buffer z.csv --distance 1 --join mitre --dissolve", "area"),
        json!([42.0])
    );
    assert_eq!(fields(&folder, "buffer z.csv --distance -1", "area"), json!([2.0, 0.0]));
    assert_eq!(fields(&folder, "buffer z.csv --distance 1", "properties")[1]["name"], "East");
    assert!(folder.error("buffer z.csv --distance nan", 2).contains("finite"));
    assert!(folder.error("buffer z.csv --distance 1 --tolerance 0", 2).contains("tolerance"));
}

#[test]
fn on_the_earth_shapes_are_cut_at_the_antimeridian() {
    let folder = Folder::with(&[
        ("p.csv", "lon,lat\n10,60\n179.99,-17\n0,90\n"),
        ("fiji.wkt", "POLYGON ((179 -18, -179 -18, -179 -16, 179 -16, 179 -18))"),
        (
            "cut.wkt",
            "MULTIPOLYGON (((178 0, 180 0, 180 1, 180 3, 178 0)), ((-180 0, -178 0, -180 3, -180 2, -180 0)))",
        ),
        ("apart.wkt", "MULTIPOINT (0 0, 170 0)"),
        ("ferry.wkt", "LINESTRING (178 -17, -178 -17)"),
    ]);
    let disc = 16.0 * (std::f64::consts::PI / 16.0).sin() * 5000.0 * 5000.0;
    for area in fields(&folder, "buffer p.csv --earth --distance 5000 -o b.geojson", "area")
        .as_array()
        .unwrap()
    {
        assert!((area.as_f64().unwrap() / disc - 1.0).abs() < 1e-3, "{area}");
    }
    assert_eq!(folder.text("measure b.geojson").lines().next(), Some("3 polygons, all valid:"));
    let inside = fields(&folder, "overlay b.geojson fiji.wkt --op intersection --earth", "area");
    assert!((inside[0].as_f64().unwrap() / disc - 1.0).abs() < 1e-3);
    let crossing = fields(&folder, "clip ferry.wkt fiji.wkt --earth", "length");
    assert!((crossing[0].as_f64().unwrap() - 212_971.0).abs() < 5.0, "{crossing}");
    assert!(
        (fields(&folder, "buffer apart.wkt --earth --distance 5000", "area")[0].as_f64().unwrap()
            / disc
            - 2.0)
            .abs()
            < 1e-3
    );
    let shrunk =
        fields(&folder, "buffer cut.wkt --earth --distance -10000", "geometry").to_string();
    assert!(shrunk.contains("[180.0,") && shrunk.contains("[-180.0,"), "{shrunk}");
    assert!(folder.error("buffer p.csv --earth --distance 9000000", 1).contains("too wide"));
}

#[test]
fn a_disc_keeps_its_distance_and_fits_only_wide_doors() {
    let walls = "POINT (20 0)\nLINESTRING (0 1, 0 9)\nLINESTRING (0 -1, 0 -9)";
    let folder =
        Folder::with(&[("w.wkt", walls), ("room.wkt", "POLYGON ((-9 -9, 9 -9, 9 9, -9 9))")]);
    let length = |more: &str| {
        folder.json(&format!("route w.wkt --from -5,0 --to 5,0 {more}"))["length"].as_f64()
    };
    assert_eq!(
        (length("--radius 0.99"), length("--radius 1.01 --within room.wkt")),
        (Some(10.0), None)
    );
    assert!(
        folder.json("route w.wkt --from 15,0 --to 25,0 --radius 1")["length"].as_f64() > Some(10.1)
    );
    // Two tangents and an arc round the end of a wall.
    let (reach, angle) = (106_f64.sqrt(), 2.0 * 5_f64.atan2(9.0));
    let best = |radius: f64| {
        2.0 * (106.0 - radius * radius).sqrt()
            + radius * (std::f64::consts::TAU - angle - 2.0 * (radius / reach).acos())
    };
    assert!((best(2.0)..=best(2.002)).contains(&length("--radius 2").unwrap()));
    assert!(
        folder
            .error("route w.wkt --from 1,5 --to 5,0 --radius 2", 1)
            .contains("would overlap obstacle")
    );
    assert!(folder.error("route w.wkt --from 3,5 --to 5,0 --radius -1", 2).contains("radius"));
}
