use super::points;
use planum_io::{Coords, Input, NoteKind, ReadOptions, read_rows};

#[test]
fn keys_are_columns() {
    let items = [r#"{"y":2,"x":1,"name":"a"}"#, r#"{"x":null}"#, r#"{"x":"3","y":4,"type":"pub"}"#];
    for text in [format!("[{}]", items.join(",\n")), items.join("\n")] {
        let rows = points(text).unwrap();
        assert_eq!(rows.coords(), Coords::Int(&[[1, 2], [3, 4]]));
        assert_eq!((rows.source(0).name.as_deref(), rows.source(1).line), (Some("a"), Some(3)));
        assert_eq!(rows.notes()[0].kind, NoteKind::BlankRows);
    }
    let segments = Input::bytes("-", r#"[{"x1":1,"x2":3,"y1":2,"y2":4}]"#);
    let segments = read_rows::<4>(segments, &ReadOptions::default()).unwrap();
    assert_eq!(segments.coords(), Coords::Int(&[[1, 2, 3, 4]]));
    let error = points(r#"[{"x":1,"y":2},{"x":true,"y":2}]"#).unwrap_err();
    assert_eq!(error.cause, "record 1: x: \"true\" is not a number");
}
