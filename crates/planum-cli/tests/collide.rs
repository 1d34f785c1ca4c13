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
