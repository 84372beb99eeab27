-- One domain has one mark of relevance.
module TwoRelevances where

postulate ignore : {A : Set} → .(@relevant A) → A -- error: parse-error
