//! Not built yet.

pub const SUITE: super::Suite = super::Suite { name: "roads", rows: Vec::new, run: |_| Ok(()), rust_peer: |_, _, _| anyhow::bail!("no peer") };
