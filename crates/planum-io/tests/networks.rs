//! Edge lists as other programs write them.

use planum_io::{Error, Input, Map, ReadOptions, line_costs, read_map};

/// The edges, as in `a>b:1 b-c:2`, and the notes.
fn read(text: &str, set: impl FnOnce(&mut ReadOptions)) -> Result<(String, String), Error> {
    let mut options = ReadOptions::default();
    set(&mut options);
    let Map::Edges(list) = read_map(Input::bytes("t", text), &options, None)? else {
        panic!("{text}")
    };
    let edges = list.edges.iter().enumerate().map(|(edge, &(from, to, weight))| {
        let is_one_way = list.one_way.as_ref().is_some_and(|flags| flags[edge]);
        format!(
            "{}{}{}:{weight}",
            list.names()[from],
            if is_one_way { '>' } else { '-' },
            list.names()[to]
        )
    });
    let notes: Vec<_> = list.notes().iter().map(ToString::to_string).collect();
    Ok((edges.collect::<Vec<_>>().join(" "), notes.join("\n")))
}

#[test]
fn every_layout_gives_its_edges() {
    const TNTP: &str = "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n~ init_node term_node capacity length ;\n";
    let cases = [
        ("id,source,target\n1,a,b\n2,b,c\n", "a-b:1 b-c:1", ""),
        ("OBJECTID,town1,town2,km\n1,a,b,5\n2,b,c,6\n", "a-b:5 b-c:6", "town1,town2"),
        (",from,to,way_id\n0,a,b,77\n1,b,c,78\n", "a-b:1 b-c:1", ""),
        (
            "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"c\" 3\n",
            "a-b:2 b-c:3",
            "row names",
        ),
        ("from;to;length\na;b;1,5\nb;c;2\n", "a-b:1.5 b-c:2", ""),
        ("% sym weighted\n% 2 3 3\n1 2 5\n2 3 6\n", "1-2:5 2-3:6", ""),
        ("from,to\n1,2\n2.0,3\n", "1-2:1 2-3:1", ""),
        ("from,to\n100000,2\n2.00,1e+05\n,\n", "100000-2:1 2-100000:1", ""),
        ("column_0,column_1,column_2\n1,2,7\n", "1-2:7", "column_0,column_1"),
        (",0,1,2\n0,1,2,7\n", "1-2:7", "for the ends"),
        ("X,from,to\n1,a,b\n2,b,c\n", "a-b:1 b-c:1", ""),
        ("seg_id,p,q\n50,10,20\n90,20,30\n", "10-20:1 20-30:1", "p,q"),
        ("from,to\nUS,NA\n", "US-NA:1", "took NA"),
        ("Graph of towns\n1,2,5\n2,3,5\n", "1-2:5 2-3:5", "above the table"),
        ("u,v,cost,reverse_cost,oneway\n1,2,1,1,yes\n2,3,1,Infinity,no\n", "1>2:1 2>3:1", ""),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b:1 b-c:1", ""),
        (r#"{"directed":true,"edges":[{"source":1,"target":2}]}"#, "1>2:1", ""),
        ("from,to\nOld Mill,a\nold  mill,b\n", "Old Mill-a:1 old  mill-b:1", "differ only"),
        ("from,to,cost\na,#2,1\n#2,c,1\n#9,c,1\n", "a-#2:1 #2-c:1", "line 4"),
        ("u,v,oneway\n1,2,yes\n2,3,no\n3,4,-1\n4,5,\n", "1>2:1 2-3:1 4>3:1 4-5:1", ""),
        ("u,v,oneway\n1,2,T\n2,3,F\n", "1>2:1 2-3:1", ""),
        ("u,v,oneway\n1,2,T\n2,3,F\n3,4,B\n", "2>1:1 2>3:1 3-4:1", "B, F and T"),
        ("u,v,directed\n1,2,1\n2,3,0\n", "1>2:1 2-3:1", ""),
        (
            "id,source,target,cost,reverse_cost\n1,1,2,3,-1\n2,2,3,-1,4\n3,3,4,5,6\n4,4,5,7,7\n",
            "1>2:3 3>2:4 3>4:5 4>3:6 4-5:7",
            "",
        ),
        (
            "u,v,key,length,oneway,geometry\n1,2,0,9.5,True,\"LINESTRING (0 0, 1 1)\"\n",
            "1>2:9.5",
            "",
        ),
        (
            "a b {'weight': 1.5, 'name': 'x, y'}\nb c {'weight': np.float64(2.0)}\n",
            "a-b:1.5 b-c:2",
            "",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n% c\n3 3 2\n1 2 4\n2 3 5\n",
            "1>2:4 2>3:5",
            "",
        ),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", "2-1:1", ""),
        (&format!("{TNTP}10 \t 700 9  1.5;\n700\t\t10\t9\t2\t;\n"), "10>700:1.5 700>10:2", ""),
        (
            r#"{"nodes":[{"id":"a"}],"links":[{"source":"a","target":"b","weight":2}]}"#,
            "a-b:2",
            "links",
        ),
    ];
    let fault = |&(text, edges, words): &(&str, &str, &str)| match read(text, |_| {}) {
        Ok(found)
            if found.0 == edges
                && found.1.contains(words)
                && words.is_empty() == found.1.is_empty() =>
        {
            None
        }
        other => Some(format!("{text}: {other:?}")),
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn what_is_unclear_is_refused_with_its_remedy() {
    for (text, words) in [
        ("from,to,km,minutes\na,b,1,2\n", "km and minutes could both"),
        ("from,to,oneway\na,b,perhaps\n", "--two-way"),
        ("from,to\na,\nb,c\n", "to is blank"),
        ("from,to\n1,2\n2,NA\n", "to is blank"),
        ("from,to\na,b\n\\N,c\n", "from is blank"),
        ("from,to,cost\na,b,-1\n", "negative"),
    ] {
        let cause = read(text, |_| {}).unwrap_err().cause;
        assert!(cause.contains(words), "{cause}");
    }
    let ignored = read("from,to,oneway\na,b,perhaps\n", |options| options.ignore_directions = true);
    assert_eq!(ignored.unwrap().0, "a-b:1");
}

#[test]
fn ends_that_are_no_names_leave_the_lines_to_join() {
    for [first, second] in [["\\N,\\N"; 2], ["0,0"; 2], ["survey,roads"; 2], ["0.5,1.2", "0.7,1.1"]]
    {
        let text = format!(
            "u,v,wkt\n{first},\"LINESTRING (0 0, 1 0)\"\n{second},\"LINESTRING (1 0, 2 0)\"\n"
        );
        let map = read_map(Input::bytes("t", text), &ReadOptions::default(), None);
        assert!(matches!(map, Ok(Map::Lines(_))), "{first}");
    }
}

#[test]
fn a_count_of_the_rows_does_not_pass_for_the_ids_of_nodes() {
    let map = read_map(Input::bytes("t", "from,to\n1,2\n2,3\n"), &ReadOptions::default(), None);
    let Ok(Map::Edges(mut list)) = map else { panic!() };
    let nodes = Input::bytes("t", "fid,stop,x,y\n1,3,0,0\n2,2,1,0\n3,1,2,0\n");
    let (rows, positions) = planum_io::read_nodes(nodes, &mut list).unwrap();
    assert_eq!(positions, [2, 1, 0]);
    assert!(rows.notes()[0].to_string().contains("took the column stop"));
}

#[test]
fn lines_have_directions_and_weights() {
    let text =
        "oneway,minutes,wkt\nyes,2,\"LINESTRING (0 0, 1 0)\"\nno,3,\"LINESTRING (1 0, 2 0)\"\n";
    let options = ReadOptions::default();
    let Map::Lines(lines) = read_map(Input::bytes("t", text), &options, None).unwrap() else {
        panic!()
    };
    let costs = line_costs("t", &lines, &options, "minutes".parse().ok().as_ref()).unwrap();
    assert_eq!(costs.ways, [[Some(2.0), None], [Some(3.0); 2]]);
}
