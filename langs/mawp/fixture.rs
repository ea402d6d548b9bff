//! Programs for the unit tests.

use std::sync::Arc;

use super::Mawp;
use super::dialect::Dialect;
use super::ir::Ir;
use crate::language::NoFiles;
use crate::{Context, Language, Source};

pub(super) fn ir(dialect: &str, text: &str) -> Arc<Ir> {
    let (source, dialect) = (Arc::new(Source::new("test", text)), Dialect::named(dialect));
    let context = &mut Context::new(source.clone(), &NoFiles);
    Arc::new(Mawp.lower(Mawp.parse(&source, &dialect, context), &dialect, context))
}
