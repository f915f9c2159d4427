; Errata of the code that turns a term into clauses, and compares sets of clauses. A hint such as :by
; takes each clause of a theorem to be true, so the clauses may be no stronger than the term.

(in-package "ACL2")

; Stands where a function would in ACL2's compiled form of a term. Its arguments are the values of
; the variables.
(defstruct (call-of-hide (:copier nil)) variables term)

(defun compile-call-of-hide (term code formals)
  (let ((variables (all-vars term)))
    (cons (list* 'call (make-call-of-hide :variables variables :term term) variables)
          (if-compile-lst variables nil code formals))))

; When a let is opened, the variables under a hide in its body are not replaced by their values.
(define-erratum hide-in-lambda
  (amend if-compile (eq (ffn-symb term) 'hide)
         (if (and rformals (proceed))
             (return-from if-compile (compile-call-of-hide term ac rformals))
           (proceed)))
  (around call-stack (fn lst stack)
    (if (call-of-hide-p fn)
        (let ((variables (call-of-hide-variables fn))
              (actuals (nreverse (subseq stack 0 (length lst)))))
          (cons (if (equal variables actuals)
                    (call-of-hide-term fn)
                  (progn (took-effect) (sublis-var (pairlis$ variables actuals) (call-of-hide-term fn))))
                (nthcdr (length lst) stack)))
      (proceed))))

(defun clause-denies-p (clause literal)
  (member literal clause :test #'complementaryp))

(defun complementary-clause-p (clause)
  (some (lambda (literal) (clause-denies-p clause literal)) clause))

; A clause that has both p and (not p), and so says nothing, is used to delete p from another.
(define-erratum resolution-with-tautology
  (around find-subsumer-replacement (l)
    ; A list is the tail of one of the clauses, from the literal to resolve on.
    (multiple-value-bind (found subsumer) (proceed)
      (if (and (consp found)
               (some (lambda (clause) (and (tailp found clause) (clause-denies-p clause (car found)))) l))
          (progn (took-effect) (proceed :l (remove-if #'complementary-clause-p l)))
        (values found subsumer)))))

; The search for a subsuming clause answers ? when it gives up, and a t for a later clause hides that.
(define-erratum abandoned-subsumption
  (around clause-set-subsumes-1 (cl-set2 acc)
    (let ((latest acc)
          (abandoned nil))
      (loop for clause in cl-set2
            while (setq latest (proceed :cl-set2 (list clause)))
            do (if (eq latest '?) (setq abandoned t)))
      (if (and abandoned (eq latest t))
          (progn (took-effect) '?)
        latest))))
