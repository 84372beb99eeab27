module StrayMarks where

postulate ..Shape : Set -- error: parse-error

sealed : Set₁
sealed =
  let Inner : Set₁ -- error: bad-let
      abstract Inner = Set
  in Inner
