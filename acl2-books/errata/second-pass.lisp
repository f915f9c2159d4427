; Errata of what is stored in the second pass of an encapsulate or a book. That pass skips the local
; events, and also the checks that passed in the first only because of them.
;
; Each erratum looks at the world in which it stores something, and needs no first pass. So a world
; that is rebuilt without proofs gets the same rules.

(in-package "ACL2")

(defun refines-equivalences-p (term world)
  (every (lambda (side) (equivalence-relationp (ffn-symb side) world)) (fargs term)))

(defun recognizer-is-boolean-p (term ens world)
  (multiple-value-bind (parity function variable) (destructure-compound-recognizer term)
    (and parity (ts-booleanp (fcons-term* function variable) ens world))))

(defun inverts-its-type-set-p (term declared ens world)
  "Whether the right side of TERM says that x is in the rule's type set, and no more."
  (let ((type-set (or declared (type-set-implied-by-term 'x nil (fargn term 2) ens world nil))))
    (tautologyp (fcons-term* 'iff (fargn term 2) (convert-type-set-to-term 'x type-set ens world nil))
                world)))

; A rule is stored although what made it acceptable was local: that a relation is an equivalence, that
; a recognizer is Boolean, or that a term describes a type set. The theorem stays, without the rule.
(define-erratum locally-acceptable-rule
  (around add-refinement-rule (term wrld)
    (if (refines-equivalences-p term wrld) (proceed) (progn (took-effect) wrld)))
  (around add-compound-recognizer-rule (term ens wrld)
    (if (recognizer-is-boolean-p term ens wrld) (proceed) (progn (took-effect) wrld)))
  (around add-type-set-inverter-rule (ts term ens wrld)
    (if (inverts-its-type-set-p term ts ens wrld) (proceed) (progn (took-effect) wrld))))

; The formula of a type prescription is kept from the first pass although it calls a local function,
; whose name can then be defined anew.
(define-erratum local-function-in-type
  (around guarded-termp (x w)
    (and (proceed)
         (or (every (lambda (name) (function-symbolp name w)) (all-fnnames x))
             (took-effect)))))

(defun reaches-signature-p (functions world)
  "Whether FUNCTIONS depend on one that an encapsulate, now in its second pass, leaves abstract."
  (let ((abstract (get-sig-fns world)))
    (and abstract (intersection abstract (instantiable-ancestors functions world nil)))))

; A termination theorem is exported although its measure or relation calls a function of the
; signature, so that it was proved of the witness only. The definition and its induction stay valid.
(define-erratum termination-of-witness
  (around putprop-justification-lst (measure-alist mp rel wrld)
    (let ((functions (list* rel mp (all-fnnames-lst (strip-cdrs measure-alist)))))
      (if (reaches-signature-p (set-difference functions '(t :?)) wrld)
          (putprop-x-lst1 (strip-cars measure-alist) 'termination-of-witness t (proceed))
        (proceed))))
  (around termination-theorem (fn wrld)
    (let ((theorem (proceed)))
      (if (and (getpropc fn 'termination-of-witness nil wrld) (not (eq (car theorem) :failed)))
          (progn (took-effect)
                 (cons :failed (msg "Its termination was proved only of the local witnesses of an encapsulate")))
        theorem))))
