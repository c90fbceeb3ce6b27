//! The routines of `fairdraw-core`.

mod allocation;
mod design;
mod judge;
mod permutation;
mod quick;
mod random;
mod replay;
mod reservoir;
mod rng;
mod sample;
mod ticket;
mod trial;

use extendr_api::prelude::*;

extendr_module! {
    mod core;
    use allocation;
    use design;
    use judge;
    use permutation;
    use quick;
    use random;
    use replay;
    use reservoir;
    use rng;
    use sample;
    use ticket;
    use trial;
}
