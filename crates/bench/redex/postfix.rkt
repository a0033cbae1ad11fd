#lang racket
;; PostFix's SOS in PLT Redex, as a lecturer would write it: the baseline of the benchmark.
;; Whatever a rule does not look at is matched by `any`, so that Redex need not check it against the grammar.

(require redex/reduction-semantics "language.rkt")
(provide transition initial answer)

(define (nth index stack)
  (and (<= 1 index (length stack)) (list-ref stack (- index 1))))

(define transition
  (reduction-relation
   PostFix
   (--> ((N any_Q ...) (any_S ...)) ((any_Q ...) (N any_S ...)) "num")
   (--> (((any_C ...) any_Q ...) (any_S ...)) ((any_Q ...) ((any_C ...) any_S ...)) "seq")
   (--> ((pop any_Q ...) (any_V any_S ...)) ((any_Q ...) (any_S ...)) "pop")
   (--> ((swap any_Q ...) (any_1 any_2 any_S ...)) ((any_Q ...) (any_2 any_1 any_S ...)) "swap")
   (--> ((dup any_Q ...) (any_V any_S ...)) ((any_Q ...) (any_V any_V any_S ...)) "dup")
   (--> ((nget any_Q ...) (N any_S ...)) ((any_Q ...) (N_found any_S ...))
        (where N_found ,(nth (term N) (term (any_S ...))))
        "nget")
   (--> ((sel any_Q ...) (any_1 any_2 N any_S ...)) ((any_Q ...) (any_2 any_S ...))
        (side-condition (not (zero? (term N))))
        "sel-true")
   (--> ((sel any_Q ...) (any_1 any_2 0 any_S ...)) ((any_Q ...) (any_1 any_S ...)) "sel-false")
   (--> ((exec any_Q ...) ((any_C ...) any_S ...)) ((any_C ... any_Q ...) (any_S ...)) "execute")
   (--> ((A any_Q ...) (N_1 N_2 any_S ...))
        ((any_Q ...) (,(calculate (term A) (term N_2) (term N_1)) any_S ...))
        (side-condition (not (divides-by-zero? (term A) (term N_1))))
        "arithop")
   (--> ((R any_Q ...) (N_1 N_2 any_S ...))
        ((any_Q ...) (,(if (calculate (term R) (term N_2) (term N_1)) 1 0) any_S ...))
        "relop")))

(define (initial program arguments)
  (if (= (second program) (length arguments)) (list (cddr program) arguments) '(() ())))

(define (answer configuration)
  (match configuration
    [`(() (,(? integer? n) . ,_)) n]
    [_ 'error]))
