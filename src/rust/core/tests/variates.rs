//! The ziggurats: their tables, and every kernel against the definition.

mod common;

use common::aes;
use fairdraw_core::integers::kernels::Kernel;
use fairdraw_core::variates::Shape;

/// Edges 0, 1, 2, 100, 512, 1000 and 1023, solved with mpmath to 60 digits.
const PRECISE: [(Shape, [&str; 7]); 2] = [
    (
        Shape::Normal,
        [
            "4.273445303098994617853248",
            "4.038849846109504522714423",
            "3.856002654983262449661046",
            "2.511295146558496064127814",
            "1.537312330250695583802422",
            "0.4486068081522098136874614",
            "0.1350635586351688534620397",
        ],
    ),
    (
        Shape::Exponential,
        [
            "10.25616454426554368669753",
            "9.256164544265543686697528",
            "8.510407784309837318465884",
            "3.921005913325253579506226",
            "1.675949908500044397880562",
            "0.2267998805553378592435607",
            "0.03154699993604154597317646",
        ],
    ),
];

#[test]
fn the_edges_are_the_nearest_doubles() {
    for (shape, precise) in PRECISE {
        let edges = [0, 1, 2, 100, 512, 1000, 1023].map(|i| shape.layers().edges[i]);
        assert_eq!(edges, precise.map(|digits| digits.parse::<f64>().unwrap()));
    }
}

#[test]
fn every_layer_has_the_area_of_the_lowest_with_its_tail() {
    for (shape, _) in PRECISE {
        let edges = shape.layers().edges;
        let tail = match shape {
            Shape::Normal => {
                std::f64::consts::FRAC_PI_2.sqrt() * libm::erfc(edges[1] / std::f64::consts::SQRT_2)
            }
            Shape::Exponential => (-edges[1]).exp(),
        };
        let area = edges[1] * shape.density(edges[1]) + tail;
        for layer in 0..1024 {
            let floor = if layer == 0 {
                0.0
            } else {
                shape.density(edges[layer])
            };
            let found = edges[layer] * (shape.density(edges[layer + 1]) - floor);
            assert!((found / area - 1.0).abs() < 1e-12, "{shape:?} {layer}");
        }
        assert_eq!(edges[1024], 0.0);
    }
}

#[test]
fn every_kernel_gives_the_definition() {
    for ((shape, _), start) in PRECISE
        .into_iter()
        .flat_map(|case| [0, 3, 28].map(|start| (case, start)))
    {
        let fresh = || {
            let mut stream = aes(start);
            stream.seek(start);
            stream
        };
        let mut scalar = fresh();
        let expected: Vec<f64> = (0..100_000).map(|_| shape.draw(&mut scalar)).collect();
        for (kernel, part) in Kernel::available()
            .into_iter()
            .flat_map(|k| [5, 1003].map(|part| (k, part)))
        {
            let (mut stream, mut out) = (fresh(), vec![0.0; expected.len()]);
            out.chunks_mut(part)
                .for_each(|part| shape.fill_on(kernel, &mut stream, part));
            assert!(
                out == expected && stream.position() == scalar.position(),
                "{kernel:?}"
            );
        }
    }
}
