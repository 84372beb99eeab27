//! The kinds of warning, under the names that `-W` knows them by in Agda 2.8.0.

macro_rules! warnings {
    ($($name:ident $code:literal,)*) => {
        /// A kind of warning. All are Agda's but `UnusedImports`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::enum_variant_names, reason = "the names are Agda's")]
        pub(crate) enum Warning { $($name),* }

        const TABLE: &[(Warning, &str, &str)] = &[$((Warning::$name, stringify!($name), $code)),*];
    };
}

warnings! {
    AbsurdPatternRequiresAbsentRHS "absurd-pattern-requires-absent-rhs",
    AsPatternShadowsConstructorOrPatternSynonym "as-pattern-shadows-constructor-or-pattern-synonym",
    BuiltinDeclaresIdentifier "builtin-declares-identifier",
    CantGeneralizeOverSorts "cant-generalize-over-sorts",
    ClashesViaRenaming "clashes-via-renaming",
    CoinductiveEtaRecord "coinductive-eta",
    ConflictingPragmaOptions "conflicting-pragma-options",
    ConfluenceCheckingIncompleteBecauseOfMeta "confluence-checking-incomplete-because-of-meta",
    ConfluenceForCubicalNotSupported "confluence-for-cubical-not-supported",
    CoverageNoExactSplit "coverage-no-exact-split",
    CustomBackendWarning "custom-backend-warning",
    DeprecationWarning "deprecation-warning",
    DuplicateFields "duplicate-field",
    DuplicateRecordDirective "ignored-declaration",
    DuplicateRewriteRule "duplicate-rewrite-rule",
    DuplicateUsing "duplicate-using",
    EmptyAbstract "empty-abstract",
    EmptyConstructor "empty-constructor",
    EmptyField "empty-field",
    EmptyGeneralize "empty-generalize",
    EmptyInstance "empty-instance",
    EmptyMacro "empty-macro",
    EmptyMutual "empty-mutual",
    EmptyPolarityPragma "empty-polarity-pragma",
    EmptyPostulate "empty-postulate",
    EmptyPrimitive "empty-primitive",
    EmptyPrivate "empty-private",
    EmptyRewritePragma "empty-rewrite-pragma",
    EmptyWhere "empty-where",
    FaceConstraintCannotBeHidden "face-constraint-cannot-be-hidden",
    FaceConstraintCannotBeNamed "face-constraint-cannot-be-named",
    FixingCohesion "fixing-cohesion",
    FixingPolarity "fixing-polarity",
    FixingRelevance "fixing-relevance",
    FixityInRenamingModule "fixity-in-renaming-module",
    HiddenGeneralize "hidden-generalize",
    IgnoredPragma "ignored-pragma",
    IllformedAsClause "illformed-as-clause",
    InlineNoExactSplit "inline-no-exact-split",
    InstanceArgWithExplicitArg "instance-arg-with-explicit-arg",
    InstanceNoOutputTypeName "instance-no-output-type-name",
    InstanceWithExplicitArg "instance-with-explicit-arg",
    InteractionMetaBoundaries "interaction-meta-boundaries",
    InvalidCatchallPragma "invalid-catchall-pragma",
    InvalidConstructorBlock "ignored-declaration",
    InvalidCoverageCheckPragma "invalid-coverage-check-pragma",
    InvalidDisplayForm "invalid-display-form",
    InvalidNoPositivityCheckPragma "invalid-no-positivity-check-pragma",
    InvalidNoUniverseCheckPragma "invalid-no-universe-check-pragma",
    InvalidTerminationCheckPragma "invalid-termination-check-pragma",
    InversionDepthReached "inversion-depth-reached",
    LibUnknownField "lib-unknown-field",
    MisplacedAttributes "misplaced-attributes",
    MissingTypeSignatureForOpaque "missing-type-signature-for-opaque",
    ModuleDoesntExport "not-exported",
    MultipleAttributes "multiple-attributes",
    NoMain "no-main",
    NotARewriteRule "not-a-rewrite-rule",
    NotAffectedByOpaque "not-affected-by-opaque",
    NotInScope "not-in-scope",
    OldBuiltin "old-builtin",
    OpenImportAbstract "open-import-abstract",
    OpenImportPrivate "open-import-private",
    OptionRenamed "option-renamed",
    PatternShadowsConstructor "pattern-shadows-constructor",
    PlentyInHardCompileTimeMode "plenty-in-hard-compile-time-mode",
    PolarityPragmasButNotPostulates "polarity-pragmas-but-not-postulates",
    PragmaCompileErased "pragma-compile-erased",
    PragmaCompileList "pragma-compile-list",
    PragmaCompileMaybe "pragma-compile-maybe",
    PragmaCompileUnparsable "pragma-compile-unparsable",
    PragmaCompileWrong "pragma-compile-wrong",
    PragmaCompileWrongName "ignored-pragma",
    PragmaExpectsDefinedSymbol "pragma-expects-defined-symbol",
    PragmaExpectsUnambiguousConstructorOrFunction "pragma-expects-unambiguous-constructor-or-function",
    PragmaExpectsUnambiguousProjectionOrFunction "pragma-expects-unambiguous-projection-or-function",
    PragmaNoTerminationCheck "pragma-no-termination-check",
    RewriteBeforeFunctionDefinition "rewrite-before-function-definition",
    RewriteBeforeMutualFunctionDefinition "rewrite-before-mutual-function-definition",
    RewriteBlockedOnProblems "rewrite-blocked-on-problems",
    RewriteConstructorParametersNotGeneral "rewrite-constructor-parameters-not-general",
    RewriteContainsUnsolvedMetaVariables "rewrite-contains-unsolved-meta-variables",
    RewriteDoesNotTargetRewriteRelation "rewrite-does-not-target-rewrite-relation",
    RewriteHeadSymbolContainsMetas "rewrite-head-symbol-contains-metas",
    RewriteHeadSymbolIsProjectionLikeFunction "rewrite-head-symbol-is-projection-like-function",
    RewriteHeadSymbolIsTypeConstructor "rewrite-head-symbol-is-type-constructor",
    RewriteLHSNotDefinitionOrConstructor "rewrite-lhs-not-definition-or-constructor",
    RewriteLHSReduces "rewrite-lhs-reduces",
    RewriteRequiresDefinitions "rewrite-requires-definitions",
    RewriteVariablesBoundMoreThanOnce "rewrite-variables-bound-more-than-once",
    RewriteVariablesNotBoundByLHS "rewrite-variables-not-bound-by-lhs",
    RewritesNothing "rewrites-nothing",
    ShadowingInTelescope "shadowing-in-telescope",
    TooManyFields "unknown-field",
    TooManyPolarities "too-many-polarities",
    UnfoldTransparentName "unfold-transparent-name",
    UnfoldingWrongName "unfolding-wrong-name",
    UnknownAttribute "unknown-attribute",
    UnknownFixityInMixfixDecl "unknown-fixity-in-mixfix-decl",
    UnknownNamesInFixityDecl "unknown-names-in-fixity-decl",
    UnknownNamesInPolarityPragmas "unknown-names-in-polarity-pragmas",
    UnknownPolarity "unknown-polarity",
    UnreachableClauses "unreachable-clauses",
    UnsupportedAttribute "unsupported-attribute",
    UnsupportedIndexedMatch "unsupported-indexed-match",
    UnusedImports "unused-imports",
    UnusedVariablesInDisplayForm "unused-variables-in-display-form",
    UselessAbstract "useless-abstract",
    UselessHiding "useless-hiding",
    UselessInline "useless-inline",
    UselessInstance "useless-instance",
    UselessMacro "useless-macro",
    UselessOpaque "useless-opaque",
    UselessPatternDeclarationForRecord "useless-pattern-declaration-for-record",
    UselessPragma "useless-pragma",
    UselessPrivate "useless-private",
    UselessPublic "useless-public",
    UselessTactic "useless-tactic",
    UserWarning "user-warning",
    WarningProblem "warning-problem",
    WithClauseProjectionFixityMismatch "with-clause-projection-fixity-mismatch",
    WithoutKFlagPrimEraseEquality "without-k-flag-prim-erase-equality",
    WrongInstanceDeclaration "wrong-instance-declaration",
}

impl Warning {
    pub(crate) const COUNT: usize = TABLE.len();

    pub(crate) fn all() -> impl Iterator<Item = Warning> {
        TABLE.iter().map(|&(warning, ..)| warning)
    }

    /// What follows `-W`. Agda has one name for a pragma in the wrong place and a pragma about the wrong thing.
    pub(crate) fn name(self) -> &'static str {
        TABLE[if self == Warning::IgnoredPragma { Warning::UselessPragma } else { self } as usize].1
    }

    /// The code of its diagnostics.
    pub(crate) fn code(self) -> &'static str {
        TABLE[self as usize].2
    }
}
