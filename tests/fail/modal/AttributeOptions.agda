-- Each kind of attribute needs its option.
module AttributeOptions where

postulate erased : @0 Set → Set -- error: option-needed

postulate flat : @♭ Set → Set -- error: option-needed

postulate positive : @++ Set → Set -- error: option-needed
