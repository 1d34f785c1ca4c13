//! `costs`, and grids with a cost for each cell, tried as a user would.

mod support;

use serde_json::json;
use support::Folder;

const EDGES: &str = "from,to,km\nOslo,Mo i Rana,3\nMo i Rana,Bodø,1\nOslo,Bodø,5\nx,y,1\n";
const NODES: &str = "id,x,y\nOslo,0,0\nMo i Rana,0,3\nBodø,1,3\nx,9,9\ny,9,8\n";

#[test]
fn one_start_reaches_every_node_in_every_output() {
    let folder = Folder::with(&[("e.csv", EDGES), ("n.csv", NODES)]);
    let found = folder.json("costs e.csv --nodes n.csv --from Bodø -o out.csv --plot out.svg");
    let want = json!({
        "from": ["Bodø"],
        "to": ["Oslo", "Mo i Rana", "Bodø", "x", "y"],
        "costs": [[4.0, 1.0, 0.0, null, null]],
    });
    assert_eq!(found, want);
    assert!(folder.read("out.csv").starts_with("x,y,from,to,cost\n0,0,Bodø,Oslo,4.0\n"));
    assert!(folder.read("out.svg").contains("from Bodø"));
    assert!(
        folder.text("costs e.csv --from Bodø --max-cost 1").starts_with("From Bodø: 2 of 5 nodes")
    );
    folder.text("costs e.csv --from Oslo --from x --to y -o bare.csv");
    assert_eq!(folder.read("bare.csv"), "from,to,cost\nOslo,y,\nx,y,1.0\n");
}

#[test]
fn a_matrix_takes_names_or_points_from_files() {
    let folder = Folder::with(&[
        ("e.csv", EDGES),
        ("n.csv", NODES),
        ("names.txt", "town_name\r\nMo i Rana\r\n\r\n\"Oslo\"\r\n"),
        ("points.csv", "x,y\n1.1,3\n0,-1\n"),
        ("misspelt.txt", "Olso\nBodø\n"),
        ("wrong.txt", "Oslo\nParis\n"),
    ]);
    let found = folder.json("costs e.csv --nodes n.csv --from-file names.txt --to-file points.csv");
    assert_eq!(found["costs"], json!([[1.0, 3.0], [4.0, 0.0]]));
    assert!(folder.error("costs e.csv --from-file wrong.txt", 1).contains("wrong.txt, line 2"));
    assert!(folder.error("costs e.csv --from-file misspelt.txt", 1).contains("line 1"));
    assert!(folder.error("costs e.csv --from Oslo --max-cost=-1", 1).contains("max_cost"));
}

#[test]
fn a_matrix_of_costs_is_read_as_people_save_it() {
    for matrix in [
        "1,9,1\n1,2.5,1\n,NA,inf\n",
        "# by NumPy\n1.0e+00 9 1\n1 2.5 1\nnan nan nan\n",
        "\u{feff}1;9;1\r\n1;2,5;1\r\n;;\r\n",
        "1\t9\t1\n1\t2.5\t1\n\t\t\n",
        ",0,1,2\n0,1,9,1\n1,1,2.5,1\n2,,,\n",
        ",10,20,30\n300,1,9,1\n200,1,2.5,1\n100,,,\n",
        "0,1,2\n1,9,1\n1,2.5,1\n,,\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,9,1\n\"2\",1,2.5,1\n\"3\",NA,NA,NA\n",
    ] {
        let folder = Folder::with(&[("m.csv", matrix)]);
        let found = folder
            .json("path m.csv --cell-costs --neighbours 4 --from 0,0 --to 2,0 --plot out.svg");
        let cells = json!([[0, 0], [0, 1], [1, 1], [2, 1], [2, 0]]);
        assert_eq!((&found["cost"], &found["path"]), (&json!(5.5), &cells), "{matrix}");
        assert_eq!(
            folder.json("path m.csv --cell-costs --from 0,0 --to 0,2")["outcome"],
            "unreachable"
        );
        assert_eq!(
            folder.json("costs m.csv --cell-costs --from 0,0 --plot out.svg")["to"][5],
            json!([2, 1])
        );
        assert!(folder.read("out.svg").contains(">start<"));
    }
}

#[test]
fn corners_are_cut_only_when_asked() {
    let folder = Folder::with(&[
        ("one.map", "type octile\nheight 2\nwidth 2\nmap\n.@\n..\n"),
        ("two.csv", "1,-9999\n-9999,1\n"),
    ]);
    let cost =
        |rest: &str| folder.json(&format!("path {rest} --from 0,0 --to 1,1"))["cost"].as_f64();
    let diagonal = Some(2_f64.sqrt());
    assert_eq!([cost("one.map"), cost("one.map --corners cut")], [Some(2.0), diagonal]);
    let between =
        |rule: &str| cost(&format!("two.csv --cell-costs --blocked -9999 --corners {rule}"));
    assert_eq!([between("cut"), between("squeeze")], [None, diagonal]);
}

#[test]
fn a_faulty_matrix_is_refused_with_its_place() {
    let refusal = |matrix: &str, options: &str, status| {
        Folder::with(&[("m.csv", matrix)])
            .error(&format!("path m.csv --from 0,0 --to 1,1 {options}"), status)
    };
    assert!(refusal("1,1\n1\n", "--cell-costs", 1).contains("line 2: the row has 1 field"));
    assert!(refusal("1,1\n1,-5\n", "--cell-costs", 1).contains("--blocked -5"));
    assert!(refusal("1,1\n1,wall\n", "--cell-costs", 1).contains("column 2 has \"wall\""));
    assert!(refusal("1,1\n#N/A,1\n1,1\n", "--cell-costs", 1).contains("line 2: column 1"));
    assert!(refusal("1,2,3,4\n2,3,4,5\n", "", 1).contains("--cell-costs"));
    assert!(refusal("1\n\n1\n", "--cell-costs", 1).contains("line 2"));
    assert!(refusal("a,b\n", "--cell-costs", 1).contains("no costs"));
    assert!(refusal("1,2,3\n2,3,4\n", "--neighbours 4", 2).contains("--cell-costs"));
    assert!(refusal("1,1\n1,1\n", "--cell-costs --neighbours 6", 2).contains("4 or 8"));
}

#[test]
fn a_cost_that_may_have_overflowed_draws_a_note() {
    let folder = Folder::with(&[("e.csv", "from,to,cost\na,b,1e308\nb,c,1e308\n")]);
    assert!(
        String::from_utf8_lossy(&folder.run("costs e.csv --from a").stderr)
            .contains("past the range")
    );
}
