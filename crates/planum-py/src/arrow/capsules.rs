//! Arrow's C data interface, as Python objects offer it in capsules.
//!
//! The crate pyo3-arrow does this too, but brings all of Arrow's kernels into the build.

#![allow(unsafe_code, reason = "the interface is one of C pointers")]

use std::ffi::CStr;
use std::ptr::NonNull;

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{Array, ArrayRef, make_array};
use arrow_schema::Field;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

pub type Capsules<'py> = (Bound<'py, PyCapsule>, Bound<'py, PyCapsule>);

fn refusal(cause: impl std::fmt::Display) -> PyErr {
    PyTypeError::new_err(format!("cannot read the Arrow data: {cause}"))
}

/// The capsules of the schema and of the array.
pub fn give<'py>(py: Python<'py>, field: &Field, array: &dyn Array) -> PyResult<Capsules<'py>> {
    let schema = FFI_ArrowSchema::try_from(field).map_err(refusal)?;
    Ok((
        PyCapsule::new_with_value(py, schema, c"arrow_schema")?,
        PyCapsule::new_with_value(py, FFI_ArrowArray::new(&array.to_data()), c"arrow_array")?,
    ))
}

/// The field and the chunks of an object that offers an array or a stream.
pub fn take(source: &Bound<PyAny>) -> PyResult<(Field, Vec<ArrayRef>)> {
    if source.hasattr("__arrow_c_array__")? {
        let (schema, array): Capsules = source.call_method0("__arrow_c_array__")?.extract()?;
        let (schema, array) =
            (pointer(&schema, c"arrow_schema")?, pointer(&array, c"arrow_array")?);
        // SAFETY: by the interface, a capsule of each name holds that struct, which its consumer may
        // move out. Both capsules live to the end of this block.
        let (schema, array) = unsafe {
            (FFI_ArrowSchema::from_raw(schema.as_ptr()), FFI_ArrowArray::from_raw(array.as_ptr()))
        };
        let field = Field::try_from(&schema).map_err(refusal)?;
        return chunk(array, &field).map(|array| (field, vec![array]));
    }
    let capsule = source.call_method0("__arrow_c_stream__")?.cast_into()?;
    // SAFETY: as above.
    let mut stream = unsafe {
        FFI_ArrowArrayStream::from_raw(pointer(&capsule, c"arrow_array_stream")?.as_ptr())
    };
    let callbacks = stream.release().and(stream.get_schema()).zip(stream.get_next());
    let (get_schema, get_next) =
        callbacks.ok_or_else(|| refusal("its stream has been read already"))?;
    let check = |code| {
        if code == 0 { Ok(()) } else { Err(refusal(format!("its stream failed with code {code}"))) }
    };
    let (mut schema, mut chunks) = (FFI_ArrowSchema::empty(), Vec::new());
    // SAFETY: the stream is not released, and each callback gets it and an empty struct to fill.
    check(unsafe { get_schema(&raw mut stream, &raw mut schema) })?;
    let field = Field::try_from(&schema).map_err(refusal)?;
    loop {
        let mut array = FFI_ArrowArray::empty();
        // SAFETY: as for the schema.
        check(unsafe { get_next(&raw mut stream, &raw mut array) })?;
        if array.is_released() {
            return Ok((field, chunks));
        }
        chunks.push(chunk(array, &field)?);
    }
}

fn pointer<T>(capsule: &Bound<PyCapsule>, name: &CStr) -> PyResult<NonNull<T>> {
    Ok(capsule.pointer_checked(Some(name))?.cast())
}

fn chunk(array: FFI_ArrowArray, field: &Field) -> PyResult<ArrayRef> {
    // SAFETY: the array came with this schema from one producer, which vouches for both.
    let mut data =
        unsafe { from_ffi_and_data_type(array, field.data_type().clone()) }.map_err(refusal)?;
    data.align_buffers();
    Ok(make_array(data))
}
