from django import template

from portal.onboarding.checklist import unfinished_checklist

register = template.Library()
register.simple_tag(unfinished_checklist)
