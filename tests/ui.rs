//! What a faulty grammar's author reads. `TRYBUILD=overwrite` writes the snapshots anew.

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
