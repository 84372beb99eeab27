//! Criterion benchmarks of interning, weak-head reduction, unification and whole files.

use std::num::NonZeroUsize;
use std::path::Path;

use bantam::{Config, Status, workloads};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn layer(criterion: &mut Criterion, name: &str, workload: fn(u32) -> bool) {
    let mut group = criterion.benchmark_group(name);
    for size in [1_000, 10_000] {
        group.throughput(Throughput::Elements(size.into()));
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| bencher.iter(|| assert!(workload(size))));
    }
}

fn layers(criterion: &mut Criterion) {
    layer(criterion, "intern", workloads::intern);
    layer(criterion, "whnf", workloads::whnf);
    layer(criterion, "unify", workloads::unify);
}

fn files(criterion: &mut Criterion) {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let mut group = criterion.benchmark_group("file");
    for name in ["Algebra", "Categories", "Lambda", "Products", "Sorting"] {
        let config = Config::new().path(corpus.join(name).with_extension("agda")).jobs(NonZeroUsize::MIN);
        let status = || config.check().map(|report| report.status()).ok();
        group.bench_function(name, |bencher| bencher.iter(|| assert_eq!(status(), Some(Status::Ok))));
    }
}

criterion_group!(benches, layers, files);
criterion_main!(benches);
