//! What a look shows of the inside, where a kernel does not find it on its way. None of this runs unless it is asked for.

pub(crate) mod distance;
pub(crate) mod entrants;
pub(crate) mod returns;
pub(crate) mod rim;
