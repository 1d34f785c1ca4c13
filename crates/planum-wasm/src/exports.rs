//! What JavaScript calls; `js/src/engine.ts` is the other side.
//!
//! It reserves room for each argument and fills it, the last with the JSON of the operation and its options. The
//! reply is JSON too, with the address of each array, which stays valid until the next call.
//!
//! A binding generator would not do: running out of memory stops a module for good, and the package must then be free
//! to start another.

#![allow(
    unsafe_code,
    reason = "`no_mangle` is sound for names that nothing else in the module has"
)]

use std::cell::{Cell, RefCell};

use crate::reply::Reply;
use crate::request::{Argument, Request};

thread_local! {
    static ARGUMENTS: RefCell<Vec<Argument>> = const { RefCell::new(Vec::new()) };
    static REPLY: Cell<Option<(Reply, String)>> = const { Cell::new(None) };
    static SPAN: Cell<[usize; 2]> = const { Cell::new([0; 2]) };
}

/// Adds an argument of so many floats or bytes, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn reserve(is_numbers: bool, length: usize) -> *mut u8 {
    REPLY.take();
    let mut argument = match is_numbers {
        true => Argument::Numbers(vec![0.0; length]),
        false => Argument::Bytes(vec![0; length]),
    };
    let address = match &mut argument {
        Argument::Numbers(all) => all.as_mut_ptr().cast(),
        Argument::Bytes(all) => all.as_mut_ptr(),
    };
    ARGUMENTS.with_borrow_mut(|all| all.push(argument));
    address
}

/// Gives the place of the address and the length of the reply.
#[unsafe(no_mangle)]
extern "C" fn call(json_length: usize) -> *const [usize; 2] {
    let ((operation, request), mut reply) =
        (Request::new(ARGUMENTS.take(), json_length), Reply::default());
    let outcome = crate::run(&operation, &request, &mut reply);
    let text = reply.to_json(outcome, request.into_notes());
    SPAN.set([text.as_ptr().expose_provenance(), text.len()]);
    REPLY.set(Some((reply, text)));
    SPAN.with(|span| span.as_ptr())
}
