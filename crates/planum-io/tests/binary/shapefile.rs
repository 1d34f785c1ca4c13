use super::{features, of_wkt, shapes, survives_damage, zipped};
use planum_io::{Input, NoteKind, ReadOptions, Value, read_features};

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_le_bytes()).collect()
}

/// The content of a record. Bytes that stand for Z and M follow the vertices.
fn shape(code: usize, parts: &[&[[i8; 2]]], patches: &[usize]) -> Vec<u8> {
    let all = parts.concat();
    let mut bytes = words([code]);
    if code % 10 == 8 {
        bytes.extend([vec![0; 32], words([all.len()])].concat());
    } else if ![0, 1, 11, 21].contains(&code) {
        let starts = (0..parts.len()).map(|part| parts[..part].concat().len());
        bytes.extend([vec![0; 32], words([parts.len(), all.len()]), words(starts)].concat());
        bytes.extend(words(patches.iter().copied()));
    }
    bytes.extend(all.iter().flatten().flat_map(|&value| f64::from(value).to_le_bytes()));
    bytes.extend(vec![0xff; if code > 10 { 16 + 8 * all.len() } else { 0 }]);
    bytes
}

fn with_header(body: Vec<u8>) -> Vec<u8> {
    let length = (50 + body.len() as u32 / 2).to_be_bytes();
    [&9994_u32.to_be_bytes()[..], &[0; 20], &length, &[0; 72], &body].concat()
}

fn shp(records: &[Vec<u8>]) -> Vec<u8> {
    let framed =
        |body: &Vec<u8>| [&[0; 4], &(body.len() as u32 / 2).to_be_bytes(), &body[..]].concat();
    with_header(records.iter().flat_map(framed).collect())
}

/// Rows of a deletion mark, a four-byte NAME and a three-byte POP.
fn dbf(rows: &[&[u8; 8]]) -> Vec<u8> {
    let mut bytes = [vec![3, 0, 0, 0], words([rows.len(), 97 + (8 << 16)]), vec![0; 20]].concat();
    for (name, kind, width) in [(b"NAME", b'C', 4), (b"POP\0", b'N', 3)] {
        bytes.extend([&name[..], &[0; 7], &[kind, 0, 0, 0, 0, width], &[0; 15]].concat());
    }
    bytes.push(b'\r');
    bytes.extend(rows.iter().copied().flatten());
    bytes
}

fn clockwise(low: i8, high: i8) -> Vec<[i8; 2]> {
    vec![[low, low], [low, high], [high, high], [high, low], [low, low]]
}

#[test]
fn every_shape_type() {
    let (a, b): (&[_], &[_]) = (&[[0, 0], [0, 2], [2, 0]], &[[5, 5], [6, 7]]);
    for extra in [0, 10, 20] {
        let file = shp(&[
            shape(1 + extra, &[&[[1, 2]]], &[]),
            shape(0, &[], &[]),
            shape(8 + extra, &[b], &[]),
            shape(3 + extra, &[a, b], &[]),
            shape(5 + extra, &[a], &[]),
            shape(31, &[&[[0, 0], [1, 0], [1, 1], [0, 1]], a], &[1, 2]),
        ]);
        let read = features(file.clone()).unwrap();
        let notes: Vec<_> = read.notes().iter().map(|note| note.kind).collect();
        assert_eq!(notes, [NoteKind::Assumption, NoteKind::EmptyGeometries]);
        assert_eq!(read.get(1).index(), 2);
        let expected =
            "POINT (1 2) MULTIPOINT (5 5, 6 7) MULTILINESTRING ((0 0, 0 2, 2 0), (5 5, 6 7))
            POLYGON ((0 0, 0 2, 2 0))
            MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((0 0, 1 1, 0 1, 0 0)), ((0 0, 0 2, 2 0)))";
        assert_eq!(shapes(read), of_wkt(expected));
        survives_damage(&file);
    }
}

#[test]
fn holes_find_their_shells_in_any_order_and_direction() {
    let reversed = |ring: Vec<[i8; 2]>| ring.into_iter().rev().collect::<Vec<_>>();
    // A lake with an island that has a pond; a hole that touches its shell; and a lone shell.
    let polygons = [
        vec![clockwise(0, 20), reversed(clockwise(2, 18))],
        vec![clockwise(4, 16), reversed(clockwise(6, 14))],
        vec![clockwise(30, 40), vec![[30, 30], [35, 32], [32, 35], [30, 30]]],
        vec![clockwise(50, 51)],
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..100 {
        let turn =
            |ring: &Vec<_>| if round % 2 == 0 { ring.clone() } else { reversed(ring.clone()) };
        let expected: Vec<Vec<_>> = polygons.iter().map(|p| p.iter().map(turn).collect()).collect();
        let mut rings: Vec<&[_]> = expected.iter().flatten().map(Vec::as_slice).collect();
        random.shuffle(&mut rings);
        let found = shapes(features(shp(&[shape(5, &rings, &[])])).unwrap()).remove(0).polygons;
        let whole =
            |ring: &Vec<[f64; 2]>| ring.iter().map(|v| v.map(|c| c as i8)).collect::<Vec<_>>();
        let mut found: Vec<Vec<_>> = found.iter().map(|p| p.iter().map(whole).collect()).collect();
        found.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn attributes_come_from_the_files_beside_it() {
    let file = shp(&[1, 2, 3].map(|x| shape(1, &[&[[x, 0]]], &[])));
    let table = dbf(&[b" \xce\xec\xf1\xea 12", b"*gone  1", b" b   ***"]);
    let folder = tempfile::tempdir().unwrap();
    let members = [("a.shp", &file[..]), ("a.DBF", &table), ("a.cpg", b"ANSI 1251\n")];
    for (name, bytes) in members {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let on_disk = Input::open(folder.path().join("a.shp")).unwrap();
    for read in [read_features(on_disk, &ReadOptions::default()), features(zipped(&members))] {
        let read = read.unwrap();
        assert_eq!(read.get(0).source().name.as_deref(), Some("Омск"));
        assert_eq!(read.get(0).attributes()[1], ("POP".to_owned(), Value::Int(12)));
        assert_eq!((read.get(1).index(), &read.get(1).attributes()[1].1), (2, &Value::Null));
    }
    let cause =
        |table: &[u8]| features(zipped(&[("a.shp", &file), ("a.dbf", table)])).unwrap_err().cause;
    assert!(cause(&dbf(&[b" a     1"])).contains("3 shapes but its .dbf has 1 row"));
    (0..table.len())
        .for_each(|length| assert!(cause(&table[..length]).contains(".dbf is damaged")));
}

#[test]
fn the_index_skips_dead_records() {
    let file = shp(&[1, 2].map(|x| shape(1, &[&[[x, 0]]], &[])));
    let index = with_header([64_u32.to_be_bytes(), 10_u32.to_be_bytes()].concat());
    let read = |index| shapes(features(zipped(&[("a.shp", &file), ("a.shx", index)])).unwrap());
    assert_eq!(read(&index), of_wkt("POINT (2 0)"));
    assert_eq!(read(&index[..100]), of_wkt("POINT (1 0) POINT (2 0)"));
}
