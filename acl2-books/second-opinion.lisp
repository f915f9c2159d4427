; Keeps each theorem that a replay proves, local ones too, for src/evaluate to test. Raw Lisp, loaded
; after audit.lisp and export.lisp.

(in-package "ACL2")

; Each is (name after-an-assumption formula), newest first.
(defvar *proved-formulas* nil)

(defun assumption-marks (world)
  (list (global-val 'skip-proofs-seen world) (global-val 'nonconstructive-axiom-names world)))

(defvar *installed-assumption-marks* (assumption-marks (w *the-live-state*)))

(defun proved-entry (name formula world)
  (list name
        (not (equal (assumption-marks world) *installed-assumption-marks*))
        (export-formula formula world)))

(defun stated-entry (name world)
  "The theorem as the final world has it. If it was not proved, it may rest on any assumption."
  (let ((entry (proved-entry name (getpropc name 'theorem *t* world) world)))
    (list name (second (or (assoc name *proved-formulas*) entry)) (third entry))))

(around install-event (ev-type namex)
  (multiple-value-prog1 (proceed)
    (when (and (eq ev-type 'defthm) (not (ld-skip-proofsp *the-live-state*)))
      (let ((world (w *the-live-state*)))
        (dolist (formula (theorem-and-corollaries namex world))
          (push (proved-entry namex formula world) *proved-formulas*))))))

; An abstract function's witness is in the world until its encapsulate's first pass has ended.
(around process-embedded-events (caller ee-entry)
  (multiple-value-prog1 (proceed)
    (let ((world (w *the-live-state*)))
      (dolist (name (and (eq caller 'encapsulate-pass-1) (strip-cars (cadr ee-entry))))
        (when (function-symbolp name world)
          (setf (gethash name *witness-numbers*) (function-number name world)))))))

; Gives (assumed stated proved program).
(define-request :formulas (names)
  (let* ((world (w state))
         (assumed (loop for (name formula) in (translated-assumptions (events-since *installed-world*))
                        collect (list name nil (export-formula formula world))))
         (stated (mapcar (lambda (name) (stated-entry name world)) names)))
    (list assumed stated (reverse *proved-formulas*) (exported-program))))
