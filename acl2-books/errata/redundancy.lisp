; Errata of definitions that are wrongly redundant.
;
; In the first pass of an encapsulate or a book, a definition that repeats a local one is redundant,
; and nothing is proved. In the second pass the local one is gone, and the repetition is taken in
; without proofs. ACL2 and ACL2s each compare the two in part only. Rather than mend each comparison,
; this looks at what the second pass is about to assume, and proves it unless the first pass has.

(in-package "ACL2")

; During a second pass, the world at the end of the first.
(defvar *first-pass-world* nil)

; True while ACL2s's termination analysis is skipped. It then says which variables are measured
; without having looked.
(defvar *analysis-skipped* nil)

; A function whose termination analysis was skipped has no measured variable. So (f 1) suggests an
; induction whose hypothesis is its conclusion, and a recursion that ends only for an encapsulate's
; witness is exported. Here, any of its variables may be measured.
(define-erratum unknown-measured-variables
  (around putprop-justification-lst (measure-alist)
    (if *analysis-skipped*
        (putprop-x-lst1 (strip-cars measure-alist) 'measured-variables-unknown t (proceed))
      (proceed)))
  (around sound-induction-principle-mask (term formals)
    (let ((mask (proceed)))
      (if (and mask (getpropc (ffn-symb term) 'measured-variables-unknown nil (w *the-live-state*)))
          (let ((safe (proceed :subset formals)))
            (unless (equal safe mask) (took-effect))
            safe)
        mask)))
  (around subversive-cliquep (formals-and-subset-alist)
    (or (proceed)
        (and *analysis-skipped*
             (proceed :formals-and-subset-alist
                      (loop for (name formals) in formals-and-subset-alist
                            collect (list* name formals formals)))
             (progn (took-effect) t)))))

(around ccg-put-induction-info (term-method state)
  (let ((*analysis-skipped* (and (eq term-method :ccg) (ld-skip-proofsp state))))
    (proceed)))

(defun relying-on-first-pass-p (state)
  "A system book has had its own certification."
  (and *first-pass-world*
       (ld-skip-proofsp state)
       (not (sysfile-p (car (global-val 'include-book-path (w state)))))))

(defun first-pass-justifies-p (name measure domain relation ruler-extenders)
  "The measure (:? x ...) claims only that some measure of those variables decreases."
  (let ((proved (getpropc name 'justification nil *first-pass-world*)))
    (and proved
         (equal ruler-extenders (access justification proved :ruler-extenders))
         (if (ffn-symb-p measure :?)
             (or *analysis-skipped* (subsetp (access justification proved :subset) (fargs measure)))
           (and (equal measure (access justification proved :measure))
                (eq domain (access justification proved :mp))
                (eq relation (access justification proved :rel)))))))

(defun first-pass-verified-guards-p (name)
  "NAME is a lambda object if verify-guards was given one."
  (if (symbolp name)
      (eq (symbol-class name *first-pass-world*) :common-lisp-compliant)
    (member-equal name (global-val 'common-lisp-compliant-lambdas *first-pass-world*))))

(defmacro with-proofs-in-second-pass (form)
  `(state-global-let* ((ld-skip-proofsp nil)) ,form))

; A definition that repeats a local one is exported with a measure, a well-founded relation, ruler
; extenders or verified guards that nobody has proved.
(define-erratum redundant-definition
  (around encapsulate-fn ()
    (let ((*first-pass-world* *first-pass-world*)) (proceed)))
  (around certify-book-fn ()
    (let ((*first-pass-world* nil)) (proceed)))
  (around process-embedded-events (caller state)
    (multiple-value-prog1 (proceed)
      (if (member caller '(encapsulate-pass-1 certify-book))
          (setq *first-pass-world* (w state)))))

  ; Both termination methods end here.
  (let ((prove (function-to-wrap 'prove-termination-recursive
                                 '(names arglists measures t-machines mp rel hints otf-flg bodies
                                   measure-debug ctx ens wrld state))))
    (around put-induction-info-recursive
        (names arglists measure-alist t-machines ruler-extenders-lst bodies mp rel wrld state)
      (let ((measures (mapcar (lambda (name) (cdr (assoc name measure-alist))) names)))
        (cond ((or (not (relying-on-first-pass-p state))
                   (every (lambda (name measure extenders)
                            (first-pass-justifies-p name measure mp rel extenders))
                          names measures ruler-extenders-lst))
               (proceed))
              ((some (lambda (measure) (ffn-symb-p measure :?)) measures)
               (refuse "The definition of ~x0 repeats a local one, but not what its termination rests on."
                       (car names)))
              (t (took-effect)
                 (er-progn (with-proofs-in-second-pass
                            (funcall prove names arglists measures t-machines mp rel nil nil bodies
                                     nil (cons 'defun (car names)) (ens state) wrld state))
                           (proceed)))))))

  (around prove-guard-clauses (names state)
    (if (and (relying-on-first-pass-p state) (notevery #'first-pass-verified-guards-p names))
        (progn (took-effect) (with-proofs-in-second-pass (proceed)))
      (proceed))))
