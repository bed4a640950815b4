"""Water ingress: SOLAS XII/12, II-1/25 and 25-1; Ship Subdivision Regulations (SSR) art. 115."""

from .watch import Ingress

__all__ = ["Ingress"]
