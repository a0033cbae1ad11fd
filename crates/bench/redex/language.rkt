#lang racket
;; What the two Redex models of PostFix share.

(require redex/reduction-semantics)
(provide PostFix calculate divides-by-zero?)

(define-language PostFix
  (N ::= integer)
  (A ::= add sub mul div rem)
  (R ::= lt eq gt))

(define (calculate operator left right)
  ((case operator
     [(add) +] [(sub) -] [(mul) *] [(div) quotient] [(rem) remainder]
     [(lt) <] [(eq) =] [(gt) >])
   left right))

(define (divides-by-zero? operator divisor)
  (and (memq operator '(div rem)) (zero? divisor)))
