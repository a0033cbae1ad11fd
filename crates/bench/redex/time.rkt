#lang racket
;; usage: racket time.rkt MODEL PROGRAM ARGUMENT ...
;; Prints the answer, the number of transitions, and the seconds of the fastest run.
;; Start-up and compilation are not counted, and no configuration is kept or compared with an earlier one.

(require redex/reduction-semantics)

(match-define (vector model words ...) (current-command-line-arguments))
(match-define (cons program arguments) (map (λ (word) (read (open-input-string word))) words))
(match-define (list transition initial answer)
  (for/list ([name '(transition initial answer)]) (dynamic-require (path->complete-path model) name)))

(define (timed-run)
  (collect-garbage)
  (define start (current-inexact-milliseconds))
  (let step ([configuration (initial program arguments)] [count 0])
    (match (apply-reduction-relation transition configuration)
      [(list next) (step next (add1 count))]
      ['() (list (answer configuration) count (/ (- (current-inexact-milliseconds) start) 1000))])))

;; Redex gets the best of two runs with its caches on and two with them off.
(define runs
  (for/list ([caching '(#t #f #t #f)])
    (parameterize ([caching-enabled? caching]) (timed-run))))

(apply printf "~a ~a ~a\n" (argmin third runs))
