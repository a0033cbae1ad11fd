#lang racket
;; Normal order in PLT Redex, with the contexts and the rule of lambda.den.

(require redex/reduction-semantics)
(provide transition initial answer)

(define-language Lambda
  (e ::= x (lambda x e) (e e))
  (x ::= variable-not-otherwise-mentioned)
  (f ::= r (lambda x f))
  (r ::= x (r f))
  (N ::= A (lambda x N))
  (A ::= hole (A e) (r N))
  #:binding-forms
  (lambda x e #:refers-to x))

(define transition
  (reduction-relation
   Lambda
   (--> (in-hole N ((lambda x e_1) e_2)) (in-hole N (substitute e_1 x e_2)) "beta")))

(define (initial program arguments) program)

;; The number that a Church numeral stands for.
(define (answer numeral)
  (let count ([body (third (third numeral))])
    (if (pair? body) (add1 (count (second body))) 0)))
