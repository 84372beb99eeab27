(_) = Set -- error: bad-left-hand-side
