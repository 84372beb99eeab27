module AfterTheModule where
  postulate A : Set
postulate B : Set -- error: outside-module
