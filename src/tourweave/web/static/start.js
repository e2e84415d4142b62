// This has a script tag of its own, so that the project is fetched while the views' scripts are still loading.

import { followAddress } from "./state/routing.js";

export const firstLoad = followAddress();
addEventListener("hashchange", followAddress);
