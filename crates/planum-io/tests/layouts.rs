//! The layouts, values and encodings of tables from other programs, and what is said about them.

use planum_io::{Coords, Error, Input, NoteKind, ReadOptions, Rows, read_features, read_points};

const TOWNS: [[f64; 2]; 3] = [[5.25, 60.25], [10.5, 59.5], [7.5, 63.5]];

fn read(bytes: impl Into<Vec<u8>>, set: impl FnOnce(&mut ReadOptions)) -> Result<Rows<2>, Error> {
    let mut options = ReadOptions::default();
    set(&mut options);
    read_points(Input::bytes("t", bytes), &options)
}

fn said(rows: &Rows<2>) -> String {
    let notes = rows.notes().iter().filter(|note| note.kind != NoteKind::LonLat);
    notes.map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

/// Each text must give the towns, and say something with these words, or nothing if there are none.
fn give_the_towns(cases: &[(&str, &str)]) {
    let fault = |&(text, words): &(&str, &str)| match read(text, |_| {}) {
        Ok(rows) if rows.coords() != Coords::Float(&TOWNS) => {
            Some(format!("{text}: {:?}", rows.coords()))
        }
        Ok(rows) if !said(&rows).contains(words) || words.is_empty() != said(&rows).is_empty() => {
            Some(format!("{text}: said {:?}", said(&rows)))
        }
        Ok(_) => None,
        Err(error) => Some(format!("{text}: {error}")),
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn layouts() {
    give_the_towns(&[
        ("\"\",\"x\",\"y\"\n\"1\",5.25,60.25\n\"2\",10.5,59.5\n\"3\",7.5,63.5\n", ""),
        ("\"x\" \"y\"\n\"a\" 5.25 60.25\n\"b\" 10.5 59.5\n\"c\" 7.5 63.5\n", "row names"),
        ("x\ty\n1\t5.25\t60.25\n2\t10.5\t59.5\n3\t7.5\t63.5\n", "row names"),
        ("\"V1\" \"V2\"\n\"1\" 5.25 60.25\n\"2\" 10.5 59.5\n\"3\" 7.5 63.5\n", "--columns"),
        ("0,1\n5.25,60.25\n10.5,59.5\n7.5,63.5\n", "--header no"),
        (",0,1\n0,5.25,60.25\n1,10.5,59.5\n2,7.5,63.5\n", "--header no"),
        ("Unnamed: 0,a,b\n0,5.25,60.25\n1,10.5,59.5\n2,7.5,63.5\n", "--columns"),
        ("x,y\nm,m\n5.25,60.25\n10.5,59.5\n7.5,63.5\n", "units"),
        (
            "name,lon,lat\n,degrees_east,degrees_north\na,5.25,60.25\nb,10.5,59.5\nc,7.5,63.5\n",
            "units",
        ),
        ("name,x,y\na,5.25,60.25\nb,10.5,59.5\nc,7.5,63.5\nTotal,23.25,183.25\n", "--totals no"),
        ("name,x,y\na,5.25,60.25\nb,10.5,59.5\nTotal,7.5,63.5\n", "--totals yes"),
        ("name,x,y\na;b,5.25,60.25\nc;d,10.5,59.5\ne;f,7.5,63.5\n", ""),
        ("tags,x,y\n1|2|3,5.25,60.25\n4|5|6,10.5,59.5\n7|8|9,7.5,63.5\n", ""),
        ("% made by a script\n% on Monday\n5.25 60.25\n10.5 59.5\n% the last\n7.5 63.5\n", ""),
        ("name,x,y\n#1,5.25,60.25\nb,10.5,59.5\n#3,7.5,63.5\n", "starting with #"),
        ("name,x,y\na,5.25,60.25\n# old,1,2\nb,10.5,59.5\nc,7.5,63.5\n", "line 3"),
        ("shape\nPOINT (5.25 60.25)\nPOINT (10.5 59.5)\nPOINT (7.5 63.5)\n", ""),
        ("outline\nLINESTRING (5.25 60.25, 10.5 59.5, 7.5 63.5)\n", ""),
    ]);
}

#[test]
fn values() {
    let hex = |[x, y]: [f64; 2]| -> String {
        let bytes = [&[1, 1, 0, 0, 0x20, 0xe6, 0x10, 0, 0][..], &x.to_le_bytes(), &y.to_le_bytes()]
            .concat();
        bytes.iter().map(|byte| format!("{byte:02X}")).collect()
    };
    let [a, b, c] = TOWNS.map(hex);
    give_the_towns(&[
        ("x,y\nNA,NA\n5.25,60.25\nNULL,1\n10.5,59.5\n\\N,\\N\n7.5,63.5\n", "3 rows with blank"),
        ("NA,NA\n5.25,60.25\n10.5,59.5\n7.5,63.5\n", "1 row with blank"),
        ("lat,lon\n60.25 N,5.25 E\nN59.5,E10.5\n63.5°,7.5°\n", ""),
        ("lat;lon\n60°15'N;5°15'E\n59°30′00″N;10°30′00″E\n63 30 0 N;7 30 0 E\n", ""),
        ("a,b\n60.25N,5.25E\n59.5N,10.5E\n63.5N,7.5E\n", "--columns"),
        ("lat,ns,lon,ew\n60.25,N,5.25,E\n59.5,N,10.5,E\n63.5,N,7.5,E\n", "lat,ns"),
        (
            "lat_deg,lat_min,lon_deg,lon_min\n60,15,5,15\n59,30,10,30\n63,30,7,30\n",
            "lat_deg,lat_min",
        ),
        ("name,where\na,\"60.25, 5.25\"\nb,\"59.5, 10.5\"\nc,\"63.5, 7.5\"\n", "where:xy"),
        ("name,lon_lat\na,5.25 60.25\nb,10.5 59.5\nc,7.5 63.5\n", ""),
        (&format!("id\tway\n1\t{a}\n2\t\\N\n3\t{b}\n4\t{c}\n"), "no geometry"),
        (&format!("id,any\n1,\\x{a}\n2,\\x{b}\n3,\\x{c}\n"), ""),
        (
            "id,json\n1,\"{\"\"type\"\":\"\"MultiPoint\"\",\"\"coordinates\"\":[[5.25,60.25],[10.5,59.5],[7.5,63.5]]}\"\n",
            "",
        ),
        (
            "wind_x,wind_y,at\n1,2,POINT (5.25 60.25)\n3,4,POINT (10.5 59.5)\n5,6,POINT (7.5 63.5)\n",
            "--columns wind_x,wind_y",
        ),
    ]);
    for header in [
        "Latitud,Longitud",
        "Breitengrad,Längengrad",
        "latitudine,longitudine",
        "Широта,Долгота",
        "breedtegraad,lengtegraad",
    ] {
        give_the_towns(&[(&format!("{header}\n60.25,5.25\n59.5,10.5\n63.5,7.5\n"), "")]);
    }
    give_the_towns(&[("Szerokość;Długość\n60,25;5,25\n59,5;10,5\n63,5;7,5\n", "--columns")]);
}

#[test]
fn the_south_and_the_west_are_negative() {
    for text in [
        "lat,lon\n0°30'S,10°15'W\n",
        "lat,lon\n-0°30',-10°15'\n",
        "lat,h1,lon,h2\n0.5,S,10.25,W\n",
        "lat,ns,lon\n0.5,S,-10.25\n",
        "pos,n\n0.5S 10.25W,a\n",
    ] {
        assert_eq!(
            read(text, |_| {}).unwrap().coords(),
            Coords::Float(&[[-10.25, -0.5]]),
            "{text}"
        );
    }
}

#[test]
fn two_likely_readings_are_both_named() {
    for (text, readings) in [
        ("wind_x,wind_y,pos_x,pos_y\n1,2,3,4\n", ["wind_x,wind_y", "pos_x,pos_y"]),
        ("start,finish\nPOINT (1 2),POINT (3 4)\n", ["start", "finish"]),
        ("x,y\n60.25 N,5.25 E\n", ["latitude", "--columns"]),
    ] {
        let cause = read(text, |_| {}).unwrap_err().cause;
        assert!(readings.iter().all(|reading| cause.contains(reading)), "{cause}");
    }
}

#[test]
fn outlines_beat_the_place_of_their_label() {
    let text = "X,Y,wkt\n9,9,\"POLYGON ((0 0, 1 0, 0 1, 0 0))\"\n";
    let features = read_features(Input::bytes("t", text), &ReadOptions::default()).unwrap();
    assert_eq!(features.get(0).geometry_type(), planum_io::GeometryType::Polygon);
    assert!(features.notes()[0].to_string().contains("--columns X,Y"));
}

#[test]
fn each_assumption_can_be_undone() {
    let totals = "name,x,y\na,1,2\nb,3,4\nTotal,4,6\n";
    assert_eq!(read(totals, |_| {}).unwrap().len(), 2);
    assert_eq!(read("name,x,y\na,1,2\nb,-1,-2\n,0,0\n", |_| {}).unwrap().len(), 3);
    assert_eq!(read(totals, |options| options.totals = Some(false)).unwrap().len(), 3);
    assert_eq!(read("1,2\n9,9\n", |options| options.totals = Some(true)).unwrap().len(), 1);
    assert_eq!(
        read("0,1\n.5,.5\n.1,.2\n.3,.3\n", |options| options.header = Some(false)).unwrap().len(),
        4
    );
    let turned = read("n,where\na,\"1.5, 2.5\"\n", |options| {
        options.columns = vec!["where:xy".parse().unwrap()]
    });
    assert_eq!(turned.unwrap().coords(), Coords::Float(&[[1.5, 2.5]]));
}

#[test]
fn legacy_encodings_are_found_and_told() {
    for (name, encoding) in [
        ("Санкт-Петербург и Нижний Новгород", encoding_rs::WINDOWS_1251),
        ("東京都千代田区のえき", encoding_rs::SHIFT_JIS),
        ("Zürich", encoding_rs::WINDOWS_1252),
    ] {
        // The first such name is far down the file.
        let text = format!("name,x,y\n{}{name},1,2\n", "plain,0,0\n".repeat(50_000));
        let rows = read(encoding.encode(&text).0, |_| {}).unwrap();
        assert_eq!(rows.source(50_000).name.as_deref(), Some(name));
        assert!(
            said(&rows).contains(encoding.name()) && said(&rows).contains("--encoding"),
            "{}",
            said(&rows)
        );
    }
    let stated =
        read(b"name,x,y\n\x9d\xa2d\xab,1,2\n", |options| options.encoding = "cp852".parse().ok())
            .unwrap();
    assert_eq!((stated.source(0).name.as_deref(), &*said(&stated)), (Some("Łódź"), ""));
}
