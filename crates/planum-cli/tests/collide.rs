//! `collide`, tried as a user would.

mod support;

use serde_json::{Value, json};
use support::Folder;

const ROWS: &str = "name,x1,y1,x2,y2,vx1,vy1,vx2,vy2\nfar,0,9,1,9,0,0,0,0\nwall,0,0,1,0,0,0,0,0\ncart,5,0,6,0,-1,0,-1,0\n";

#[test]
fn the_earliest_pair_is_named_in_every_output() {
    let folder = Folder::with(&[("rows.csv", ROWS)]);
    let found = folder.json("collide rows.csv -o out.csv --plot out.svg");
    assert_eq!(
        [&found["time"], &found["indices"], &found["at"]],
        [&json!(4.0), &json!([1, 2]), &json!([1.0, 0.0])]
    );
    assert_eq!(
        folder.read("out.csv"),
        "x,y,time,index_a,name_a,index_b,name_b\n1.0,0.0,4.0,1,wall,2,cart\n"
    );
    assert!(folder.read("out.svg").contains("wall × cart"));
    assert!(folder.text("collide rows.csv").contains("time 4, at (1, 0)"));
}

#[test]
fn never_is_an_answer_and_the_limit_is_inclusive() {
    let late = "0,0,0,0,0,0,0,0\n1e308,0,1e308,0,-1e-9,0,-1e-9,0\n";
    let folder =
        Folder::with(&[("rows.csv", ROWS), ("late.csv", late), ("short.csv", "0,0,1,1\n")]);
    assert_eq!(folder.json("collide rows.csv --until 4")["time"], 4.0);
    let never = folder.json("collide rows.csv --until 3.999 --plot out.svg");
    assert_eq!((&never["time"], &never["meet"]), (&Value::Null, &json!(false)));
    let late = folder.json("collide late.csv --plot out.svg");
    assert_eq!((&late["time"], &late["meet"]), (&Value::Null, &json!(true)));
    assert!(folder.error("collide rows.csv --until -1", 2).contains("0 or more"));
    assert!(folder.error("collide short.csv", 1).contains("short.csv"));
}

const BODIES: &str = "name,vx,vy,wkt\nbox,1,0,\"POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))\"\nbuoy,0,0,POINT (5 9)\n\
                      dart,-0.2,0,\"POLYGON ((8 1, 9 0, 9 2, 8 1))\"\n";

#[test]
fn whole_bodies_take_their_velocities_from_attributes() {
    let renamed = BODIES.replace("vx,vy", "east,north");
    let blank = BODIES.replace("buoy,0,0", "buoy,,0");
    let folder =
        Folder::with(&[("b.csv", BODIES), ("renamed.csv", &renamed), ("blank.csv", &blank)]);
    folder.text("inspect b.csv -o b.geojson");
    for input in ["b.csv", "b.csv --decimal", "b.geojson", "renamed.csv --velocity east,north"] {
        let found = folder.json(&format!("collide {input} --plot out.svg"));
        assert_eq!(
            [&found["time"], &found["indices"], &found["at"]],
            [&json!(5.0), &json!([0, 2]), &json!([7.0, 1.0])]
        );
        assert!(folder.read("out.svg").contains("box × dart"));
    }
    let commas =
        |speed: &str| Folder::with(&[("c.csv", &format!("x;y;vx;vy\n0;0;{speed};0\n3;0;0;0\n"))]);
    assert_eq!(commas("1,5").json("collide c.csv")["time"], 2.0);
    assert!(commas("1,500").error("collide c.csv", 1).contains("1,500"));
    assert!(folder.text("collide b.csv --until 4").contains("No two of 3 shapes"));
    assert!(folder.error("collide renamed.csv", 1).contains("--velocity"));
    assert!(folder.error("collide blank.csv", 1).contains("feature 1: vx"));
}
