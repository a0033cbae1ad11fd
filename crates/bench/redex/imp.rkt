#lang racket
;; IMP's small steps in PLT Redex, with the rules of imp.den. Its rules that only say where are one context here,
;; which Redex runs faster than a judgment with premises.

(require redex/reduction-semantics)
(provide transition initial answer)

(define-language IMP
  (c ::= skip (:= x a) (seq c c) (if b c c) (while b c))
  (a ::= n x (+ a a) (- a a) (* a a))
  (b ::= t (= a a) (< a a) (<= a a) (not b) (and b b))
  (n ::= integer)
  (t ::= boolean)
  (x ::= variable-not-otherwise-mentioned)
  (op ::= + - * = < <=)
  (E ::= hole (op E any) (op n E) (not E) (and E any) (and t E) (:= x E) (seq E any) (if E any any)))

(define operations (hash '+ + '- - '* * '= = '< < '<= <=))

(define transition
  (reduction-relation
   IMP
   (--> ((in-hole E x) any_s) ((in-hole E ,(hash-ref (term any_s) (term x) 0)) any_s) "var")
   (--> ((in-hole E (op n_1 n_2)) any_s)
        ((in-hole E ,((hash-ref operations (term op)) (term n_1) (term n_2))) any_s)
        "operation")
   (--> ((in-hole E (not t)) any_s) ((in-hole E ,(not (term t))) any_s) "not")
   (--> ((in-hole E (and t_1 t_2)) any_s) ((in-hole E ,(and (term t_1) (term t_2))) any_s) "and")
   (--> ((in-hole E (:= x n)) any_s) ((in-hole E skip) ,(hash-set (term any_s) (term x) (term n))) "assign")
   (--> ((in-hole E (seq skip any_c)) any_s) ((in-hole E any_c) any_s) "seq")
   (--> ((in-hole E (if #t any_1 any_2)) any_s) ((in-hole E any_1) any_s) "if-true")
   (--> ((in-hole E (if #f any_1 any_2)) any_s) ((in-hole E any_2) any_s) "if-false")
   (--> ((in-hole E (while any_b any_c)) any_s)
        ((in-hole E (if any_b (seq any_c (while any_b any_c)) skip)) any_s)
        "while")))

;; The argument is the first value of x, and the answer its last.
(define (initial program arguments)
  (list program (hash 'x (first arguments))))

(define (answer configuration)
  (hash-ref (second configuration) 'x))
