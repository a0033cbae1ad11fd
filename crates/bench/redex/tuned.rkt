#lang racket
;; PostFix's SOS in PLT Redex, written for speed rather than for reading.
;; Commands and stacks are pairs that patterns take apart at the front, so no transition walks a whole list.

(require redex/reduction-semantics "language.rkt")
(provide transition initial answer)

;; A sequence is () or (first rest). A command sequence as a command or a value is (seq sequence).
(define (sequence items)
  (foldr (λ (item rest) (list (if (list? item) (list 'seq (sequence item)) item) rest)) '() items))

(define (concatenate front back)
  (match front ['() back] [(list item rest) (list item (concatenate rest back))]))

(define (nth index stack)
  (match stack
    [(list value rest) #:when (>= index 1) (if (= index 1) value (nth (- index 1) rest))]
    [_ #f]))

(define transition
  (reduction-relation
   PostFix
   (--> ((N any_Q) any_S) (any_Q (N any_S)) "num")
   (--> (((seq any_body) any_Q) any_S) (any_Q ((seq any_body) any_S)) "seq")
   (--> ((pop any_Q) (any_V any_S)) (any_Q any_S) "pop")
   (--> ((swap any_Q) (any_1 (any_2 any_S))) (any_Q (any_2 (any_1 any_S))) "swap")
   (--> ((dup any_Q) (any_V any_S)) (any_Q (any_V (any_V any_S))) "dup")
   (--> ((nget any_Q) (N any_S)) (any_Q (N_found any_S))
        (where N_found ,(nth (term N) (term any_S)))
        "nget")
   (--> ((sel any_Q) (any_1 (any_2 (N any_S)))) (any_Q (any_2 any_S))
        (side-condition (not (zero? (term N))))
        "sel-true")
   (--> ((sel any_Q) (any_1 (any_2 (0 any_S)))) (any_Q (any_1 any_S)) "sel-false")
   (--> ((exec any_Q) ((seq any_body) any_S))
        (,(concatenate (term any_body) (term any_Q)) any_S)
        "execute")
   (--> ((A any_Q) (N_1 (N_2 any_S)))
        (any_Q (,(calculate (term A) (term N_2) (term N_1)) any_S))
        (side-condition (not (divides-by-zero? (term A) (term N_1))))
        "arithop")
   (--> ((R any_Q) (N_1 (N_2 any_S)))
        (any_Q (,(if (calculate (term R) (term N_2) (term N_1)) 1 0) any_S))
        "relop")))

(define (initial program arguments)
  (match-define (list* 'postfix count commands) program)
  (if (= count (length arguments))
      (list (sequence commands) (sequence arguments))
      '(() ())))

(define (answer configuration)
  (match configuration
    [(list '() (list (? integer? n) _)) n]
    [_ 'error]))
