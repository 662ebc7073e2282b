//! ALEPH, through `e903 aleph`. The tests in `model/` are built with the library's own tests, since
//! they work on the checked program, which is not public.

mod backend;
mod debugging;
mod faults;
mod files;
mod running;
