// Where the rest of the client meets the code in swapping/.
//
// That code is only in the script of pages that ask for it. In the other script nothing sets `swapper`, so
// the minifier drops whatever depends on it.

/** @type {Swapper | undefined} */
export let swapper;

/** @param {Swapper} given */
export const swapBy = (given) => void (swapper = given);
