//! Which reference orbits are worth keeping.

use std::time::Duration;

/// One that took longer than this is kept, so that it is not computed again.
pub const SLOW_ORBIT: Duration = Duration::from_secs(2);
