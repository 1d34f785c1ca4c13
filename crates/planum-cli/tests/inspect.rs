//! `planum inspect`, the reading options, and the limits.

mod support;

use serde_json::json;
use support::Folder;

const FILES: &[(&str, &str)] = &[
    ("towns.csv", "town,POINT_Y,POINT_X,code\nOslo,59.9,10.7,007\nLost,,,\nBergen,60.4,5.3,010\n"),
    ("sticks.csv", "x1,y1,x2,y2\n0,0,1,2\n"),
    ("roads.csv", "id,source,target,cost,reverse_cost\n1,1,2,3,-1\n"),
    ("zone.wkt", "POLYGON ((0 0, 9 0, 0 9))\n"),
    (
        "well.geojson",
        r#"{"type":"Feature","id":"w/1","properties":{"depth":2.0,"dry":null},"geometry":{"type":"Point","coordinates":[1,2,3]}}"#,
    ),
];

#[test]
fn it_shows_the_role_of_each_column_and_what_was_assumed() {
    let folder = Folder::with(FILES);
    let mut towns = folder.json("inspect towns.csv");
    assert!(towns["assumed"].take()[0].as_str().unwrap().contains("POINT_X,POINT_Y"));
    let columns = [["town", "name"], ["POINT_Y", "y"], ["POINT_X", "x"], ["code", "attribute"]]
        .map(|[name, role]| json!({"name": name, "role": role}));
    let expected = json!({"format": "csv", "item": "point", "count": 3, "types": {"Point": 2}, "bounds": [5.3, 59.9, 10.7, 60.4], "crs": null, "columns": columns, "assumed": null});
    assert_eq!(towns, expected);
    assert!(folder.text("inspect towns.csv").contains("assumed: took the columns"));
    assert_eq!(folder.json("inspect sticks.csv")["item"], "segment");
    assert_eq!(folder.json("inspect roads.csv")["columns"][4]["role"], "reverse weight");
}

#[test]
fn it_converts_every_row() {
    let folder = Folder::with(FILES);
    for extension in ["csv", "geojson", "gpkg", "parquet"] {
        folder.text(&format!("inspect towns.csv -o between.{extension}"));
        folder.text(&format!("inspect between.{extension} -o back.csv"));
        let rows: Vec<_> = folder
            .read("back.csv")
            .lines()
            .map(|line| line.split(',').take(4).collect::<Vec<_>>().join(","))
            .collect();
        assert_eq!(
            rows,
            ["x,y,town,code", "10.7,59.9,Oslo,007", ",,Lost,", "5.3,60.4,Bergen,010"],
            "{extension}"
        );
    }
    assert!(folder.error("inspect roads.csv -o roads.wkt", 1).contains("has none"));
}

#[test]
fn outputs_keep_ids_and_types_and_tell_of_heights() {
    let folder = Folder::with(FILES);
    for command in
        ["inspect well.geojson --json", "locate zone.wkt well.geojson", "hull well.geojson --each"]
    {
        let output = folder.run(&format!("{command} -o out.geojson"));
        assert!(String::from_utf8_lossy(&output.stderr).contains("(Z)"), "{command}");
        assert!(
            folder
                .read("out.geojson")
                .contains(r#""id":"w/1","properties":{"depth":2.0,"dry":null"#),
            "{command}"
        );
    }
}

#[test]
fn a_folder_of_parts_is_one_table_and_no_place_for_output() {
    let folder = Folder::with(FILES);
    std::fs::create_dir(folder.path("parts")).unwrap();
    folder.text("inspect zone.wkt -o parts/10.parquet");
    folder.text("inspect sticks.csv -o parts/9.parquet");
    folder.text("inspect parts -o all.wkt");
    assert!(folder.read("all.wkt").starts_with("LINESTRING (0.0 0.0, 1.0 2.0)\nPOLYGON"));
    assert!(folder.error("hull parts -o parts/9.parquet", 1).contains("its folder is an input"));
}

#[test]
fn the_reading_options_are_checked() {
    let folder = Folder::with(FILES);
    assert!(folder.error("hull towns.csv --sheet 2", 1).contains("has none"));
    assert!(folder.error("hull towns.csv --encoding klingon", 2).contains("windows-1251"));
    assert!(folder.error("hull towns.csv --max-unpacked lots", 2).contains("800M"));
    folder.text("inspect towns.csv -o towns.parquet");
    assert!(folder.error("hull towns.parquet --max-unpacked 10", 1).contains("--max-unpacked"));
    folder.text("hull towns.parquet --max-unpacked 1.5GiB");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_one_line_and_spares_the_old_output() {
    let folder = Folder::with(&[("out.csv", "old")]);
    let line = "ulimit -v 400000; yes 'POINT (1 2)' | \"$0\" connect - --threads 1 -o out.csv";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", line, env!("CARGO_BIN_EXE_planum")])
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(said.starts_with("error: out of memory") && said.lines().count() == 1, "{said}");
    assert_eq!((output.status.code(), &*folder.read("out.csv")), (Some(1), "old"));
}
