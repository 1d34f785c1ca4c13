//! Many blocks and threads give the rows, lines and names that were written.

use planum_io::{Coords, Error, Input, ReadOptions, Rows, Stream, read_points};

type Row = ([f64; 2], u64, Option<u64>, Option<String>);

fn rows_of(rows: &Rows<2>) -> impl Iterator<Item = Row> {
    (0..rows.len()).map(|at| {
        let point = match rows.coords() {
            Coords::Int(points) => points[at].map(|value| value as f64),
            Coords::Float(points) => points[at],
        };
        let source = rows.source(at);
        (point, source.index, source.line, source.name)
    })
}

fn streamed(input: Input, threads: usize) -> Result<Vec<Row>, Error> {
    let mut all = Vec::new();
    let stream = Stream::<2>::open(input, &ReadOptions::default())?;
    let progress = stream.progress();
    let summary = stream.map_chunks(
        threads,
        |_| (),
        |chunk, ()| {
            all.extend(rows_of(chunk));
            Ok::<(), Error>(())
        },
    )?;
    assert_eq!(summary.rows, all.len() as u64);
    assert_eq!(Some(progress.bytes_read()), progress.total_bytes());
    Ok(all)
}

#[test]
fn blocks_and_threads_change_nothing() {
    let mut random = fastrand::Rng::with_seed(3);
    for (delimiter, end) in [(",", "\n"), (";", "\r\n"), ("\t", "\r"), (" ", "\n")] {
        let mut text = format!("name{delimiter}y{delimiter}x{end}");
        let (mut line, mut expected) = (2, Vec::new());
        for index in 0..30_000 {
            if random.u8(..50) == 0 {
                text += &format!("# a \"comment{end}");
                line += 1;
            }
            let scale = 10f64.powi(random.i32(-6..12));
            let point = [0; 2].map(|_| (random.f64() - 0.5) * scale);
            let point = if index < 12_000 { point.map(|value| value.trunc() + 0.0) } else { point };
            let [x, y] = point.map(|value| value.to_string());
            let (name, lines) = match random.u8(..10) {
                0 => (format!("a{end}1{delimiter}2{end}\"b\""), 3),
                _ => (format!("p{index}"), 1),
            };
            let field = if lines > 1 || random.bool() {
                format!("\"{}\"", name.replace('"', "\"\""))
            } else {
                name.clone()
            };
            if delimiter != " " && random.u8(..100) == 0 {
                text += &format!("{field}{delimiter}{delimiter}{end}");
            } else {
                text += &format!("{field}{delimiter}{y}{delimiter}{x}{end}");
                expected.push((point, index, Some(line), Some(name)));
            }
            line += lines;
        }
        let whole = read_points(Input::bytes("t", &*text), &ReadOptions::default()).unwrap();
        assert!(rows_of(&whole).eq(expected.iter().cloned()), "{delimiter:?}");
        let broken = format!("{text}z{delimiter}1{delimiter}oops{end}{text}");
        for threads in [1, 3] {
            assert!(streamed(Input::bytes("t", &*text), threads).unwrap() == expected);
            assert_eq!(
                streamed(Input::bytes("t", &*broken), threads).unwrap_err().line,
                Some(line)
            );
        }
    }
}

#[test]
fn long_plain_tables_read_back_unchanged() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut value = || (random.f64() - 0.5) * 10f64.powi(random.i32(-8..20));
    let points: Vec<[f64; 2]> = (0..20_000).map(|_| [value(), value()]).collect();
    let text: String = points.iter().map(|[x, y]| format!("{x:?};{y:?}\n")).collect();
    for text in [text.replace(';', ","), text.replace('.', ",")] {
        let rows = read_points(Input::bytes("t", text), &ReadOptions::default()).unwrap();
        assert!(rows.coords() == Coords::Float(&points));
    }
}

#[test]
fn an_endless_row_is_refused() {
    let error = read_points(Input::reader("t", std::io::repeat(b'1')), &ReadOptions::default());
    assert!(error.unwrap_err().cause.contains("limit of 64 MiB"));
}

fn npy(descr: &str, fortran: bool, shape: &str, data: impl Iterator<Item = u8>) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    let length = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &length[..], header.as_bytes()]
        .concat()
        .into_iter()
        .chain(data)
        .collect()
}

#[test]
fn arrays_of_every_type_and_order() {
    const ROWS: i32 = 70_000;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("array");
    let expected: Vec<Row> =
        (0..ROWS).map(|i| ([i.into(), (-i - 1).into()], i as u64, None, None)).collect();
    for descr in ["<i4", ">i4", "<i8", ">i8", "<f4", ">f4", "<f8", ">f8"] {
        let encode = |value: i32| {
            let mut bytes = match &descr[1..] {
                "i4" => value.to_le_bytes().to_vec(),
                "i8" => i64::from(value).to_le_bytes().to_vec(),
                "f4" => (value as f32).to_le_bytes().to_vec(),
                _ => f64::from(value).to_le_bytes().to_vec(),
            };
            if descr.starts_with('>') {
                bytes.reverse();
            }
            bytes
        };
        let by_row =
            npy(descr, false, "(70000, 2)", (0..ROWS).flat_map(|i| [i, -i - 1]).flat_map(encode));
        let by_column = npy(
            descr,
            true,
            "(70000, 2)",
            (0..ROWS).chain((0..ROWS).map(|i| -i - 1)).flat_map(encode),
        );
        for bytes in [by_row, by_column] {
            std::fs::write(&path, &bytes).unwrap();
            assert!(streamed(Input::open(&path).unwrap(), 2).unwrap() == expected, "{descr}");
            assert!(streamed(Input::bytes("t", bytes), 1).unwrap() == expected, "{descr}");
        }
    }
}

#[test]
fn bad_arrays_say_why() {
    let data = || [1.0, 2.0, f64::NAN, 4.0].into_iter().flat_map(f64::to_le_bytes);
    for (bytes, cause) in [
        (npy("<f8", false, "(2, 2)", data()), "index 1: NaN"),
        (npy("<f8", true, "(99999999999999, 2)", data()), "cut short"),
        (npy("<f8", false, "(4,)", data()), "shape"),
        (npy("<f8", false, "(1, 4)", data()), "--columns"),
        (npy("|O", false, "(2, 2)", data()), "float64"),
    ] {
        let error = streamed(Input::bytes("t", bytes), 1).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
}
