//! The limits on the width of a table and the length of a number.

use planum_io::{Input, ReadOptions, read_map, read_points};

#[test]
fn a_table_past_a_limit_is_refused_with_that_limit() {
    let options = ReadOptions::default();
    let wide = |columns: usize| {
        format!("x,y{}\n1,2{}\n", ",a".repeat(columns - 2), ",b".repeat(columns - 2))
    };
    assert_eq!(read_points(Input::bytes("t.csv", wide(16_384)), &options).unwrap().len(), 1);
    let long = format!("x,y\n0,0\n1,0.{}\n", "1".repeat(5000));
    for (text, cause) in [(wide(16_385), "16384 columns"), (long, "4,096 characters")] {
        let error = read_points(Input::bytes("t.csv", text), &options).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
    let error = read_map(Input::bytes("t.csv", wide(50_000)), &options, None).unwrap_err();
    assert!(error.cause.contains("16384 columns"), "{error}");
}
